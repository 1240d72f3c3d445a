import type { Location } from '../../findings/finding.js';
import { unique } from '../../support/collections.js';
import { joinBlocks } from './blocks.js';
import { linkLocation, type LinkBase } from './links.js';
import { safeMarkdown } from './safe-text.js';

/** The answer to a question, and the lines that it rests on. */
export interface Explanation {
  text: string;
  citations: Location[];
}

export function renderAnswer({ text, citations }: Explanation, links: LinkBase): string {
  const places = unique(citations.map((citation) => linkLocation(citation, links)));
  const sources =
    places.length > 0
      ? `See ${places.join(', ')}.`
      : '<sub>This answer cites no code that could be checked.</sub>';
  return joinBlocks([safeMarkdown(text), sources]);
}

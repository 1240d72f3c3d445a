import { editsOf } from '../../findings/edits.js';
import type { Finding } from '../../findings/finding.js';
import { otherLocations } from '../../findings/places.js';
import { formatNumber, listSome } from '../../support/words.js';
import { excerpt } from '../excerpt.js';
import { describePlaces } from '../wording.js';
import { codeBlock, codeSpan, languageOf } from './code.js';
import { renderEdits } from './edits.js';
import { linkLocation, type LinkBase } from './links.js';
import { linkLine, safeLine } from './safe-text.js';

const NAME_LENGTH = 60;
const MOST_REMARKS = 5;
const FIX_LINES = 40;
const MOST_PLACES = 50;
const NO_LINKS: LinkBase = { base: '', head: '' };

export function listNames(names: readonly string[], limit: number): string {
  return listSome(names.map(safeName), limit);
}

export function safeName(name: string): string {
  return safeLine(name, NAME_LENGTH);
}

export function renderSource(finding: Finding): string {
  return `${finding.source === 'rule' ? 'rule:' : 'found by'} ${listNames(finding.reviewers, 6)}`;
}

export function renderNotes(finding: Finding): string[] {
  return finding.notes.slice(0, MOST_REMARKS).map((note) => `Note: ${safeLine(note)}`);
}

export function renderPlaces(finding: Finding, links = NO_LINKS): string {
  const places = otherLocations(finding);
  if (places.length === 0) return '';
  const rows = places.slice(0, MOST_PLACES).map((place, index) => {
    const title = finding.places?.[index]?.title;
    return `- ${linkLocation(place, links)}${title === undefined ? '' : `: ${safeLine(title)}`}`;
  });
  const rest = places.length - rows.length;
  const more = rest > 0 ? [`- and ${formatNumber(rest)} more, which the JSON report lists`] : [];
  return [`${describePlaces(finding)}:\n`, ...rows, ...more].join('\n');
}

/** The addresses come from GitHub, never from a model. */
export function renderReferences({ references, knownPattern }: Finding): string[] {
  const links = references.map(({ label, url }) => linkLine(label, url, 100));
  if (knownPattern === undefined) return links;
  const { title, path, url } = knownPattern;
  return [...links, `Known pattern: ${url === null ? codeSpan(path) : linkLine(title, url, 100)}`];
}

export function renderQuote(finding: Finding): string {
  return renderExcerpt(finding.quote, finding.file, 12);
}

/** The fix to be read, not applied. */
export function renderFix(finding: Finding): string {
  const { fix, file, side } = finding;
  if (finding.edits) return `Suggested fix:\n\n${renderEdits(editsOf(finding), FIX_LINES)}`;
  if (fix === null) return '';
  if (fix === '') return side === 'new' ? 'Suggested fix: delete these lines.' : '';
  return `Suggested fix:\n\n${renderExcerpt(fix, file, FIX_LINES)}`;
}

function renderExcerpt(code: string, path: string, lineCount: number): string {
  const { lines, rest } = excerpt(code, lineCount);
  return lines.length === 0 ? '' : codeBlock([...lines, ...rest].join('\n'), languageOf(path));
}

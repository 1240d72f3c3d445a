import type { Claim, Location } from './finding.js';
import { compareMeaning, haveSameMeaning, type Likeness } from './same-meaning.js';

const NEAR_LINES = 3;

export type Wording = Pick<Claim, 'title' | 'why'> & Partial<Pick<Claim, 'quote'>>;

export function areNear(first: Location, second: Location): boolean {
  return (
    first.file === second.file &&
    first.side === second.side &&
    first.line <= second.endLine + NEAR_LINES &&
    second.line <= first.endLine + NEAR_LINES
  );
}

export function wordingOf({ title, why }: Wording): string {
  return `${title}\n${why}`;
}

export function sayTheSame(first: Wording, second: Wording): boolean {
  return haveSameMeaning(wordingOf(first), wordingOf(second), codeOf(first, second));
}

export function compareWording(first: Wording, second: Wording): Likeness {
  return compareMeaning(wordingOf(first), wordingOf(second), codeOf(first, second));
}

function codeOf(...findings: Wording[]): string {
  return findings.map(({ quote = '' }) => quote).join('\n');
}

/** Code with its indentation and blank lines set aside. */
export function normaliseCode(code: string): string {
  return code.replace(/\s+/g, ' ').trim();
}

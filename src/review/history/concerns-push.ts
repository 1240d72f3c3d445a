import { linesOf, sideOf, type ChangedFile, type DiffLine } from '../../diff/change.js';
import type { Finding } from '../../findings/finding.js';
import { distinctiveNames } from '../../panel/verify/search-claim.js';

/** About the length of a long function. */
const REACH_IN_LINES = 40;
const KEYWORDS = new Set(
  `and async await const def else export false final for from func function import int let new nil
  None not null private public return self static string this true undefined var void`.split(/\s+/),
);

/** Whether a push can have caused a finding, although it may lie on lines that were left alone. */
export function concernsPush(finding: Finding, pushed: readonly ChangedFile[]): boolean {
  const changed = pushed.flatMap(changedLinesOf);
  if (finding.side === 'old') {
    const quoted = new Set(finding.quote.split('\n'));
    return changed.some(({ kind, text }) => kind === 'removed' && quoted.has(text));
  }
  const own = pushed.filter(({ path }) => path === finding.file);
  const words = wordsOf(changed);
  return (
    own.some((file) => isInHunk(finding, file) || usesNearbyChange(finding, file)) ||
    // As a broken caller does.
    distinctiveNames(finding).some((name) => words.has(name))
  );
}

export function isKeyword(word: string): boolean {
  return KEYWORDS.has(word);
}

export function isInHunk({ line, endLine }: Finding, { hunks }: ChangedFile): boolean {
  return hunks
    .flatMap((hunk) => sideOf(hunk, 'new'))
    .some(({ number }) => number >= line && number <= endLine);
}

/** A removed guard breaks the line that relied on it, further down. */
function usesNearbyChange({ line, quote }: Finding, file: ChangedFile): boolean {
  const nearby = wordsOf(
    changedLinesOf(file).filter(({ newLine }) => Math.abs(newLine - line) <= REACH_IN_LINES),
  );
  return [...wordsOf([{ text: quote }])].some((word) => nearby.has(word) && !isKeyword(word));
}

function changedLinesOf(file: ChangedFile): DiffLine[] {
  return linesOf(file).filter(({ kind }) => kind !== 'context');
}

export function wordsOf(lines: readonly { text: string }[]): Set<string> {
  return new Set(lines.flatMap(({ text }) => text.match(/[A-Za-z_]\w+/g) ?? []));
}

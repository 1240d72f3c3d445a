import { MASK } from '../../code/secret-masker.js';
import { textOf, type DiffLine, type Hunk } from '../../diff/change.js';
import type { Edit } from '../../findings/finding.js';
import { hasOmission } from '../../support/omit-blobs.js';
import type { NumberedLine } from './locate-quote.js';

/**
 * Turns a fix of removed lines into an edit of the file as it is now. Null if the change wrote
 * something in their place, because the fix might be meant to replace that or to stand beside it.
 */
export function restoreLines(
  { file, line, endLine, fix }: Omit<Edit, 'quote'>,
  hunks: readonly Hunk[],
  present: readonly NumberedLine[],
): Edit | null {
  const isQuoted = ({ kind, oldLine }: DiffLine): boolean =>
    kind !== 'added' && oldLine >= line && oldLine <= endLine;
  const block = blockAround(hunks.find(({ lines }) => lines.some(isQuoted))?.lines ?? [], isQuoted);
  const quoted = block.filter(isQuoted);
  const isNested = marginOf(quoted) > marginOf(block);
  if (isNested || block.some(({ kind }) => kind === 'added')) return null;

  const kept = quoted.filter(({ kind }) => kind === 'context');
  const standing = kept.map(({ newLine, text }) => ({ number: newLine, text }));
  if (standing.some(isFilled)) return editOf(file, standing, () => fix);
  // An edit replaces lines, so an insertion repeats the nearest one that can be recognised.
  const gap = quoted[0]?.newLine ?? 0;
  const above = present.filter(({ number }) => number < gap);
  if (above.at(-1)?.number === gap - 1 && above.some(isFilled)) {
    return editOf(file, above.slice(above.findLastIndex(isFilled)), (old) => `${old}\n${fix}`);
  }
  const below = present.filter(({ number }) => number >= gap);
  return editOf(file, below.slice(0, below.findIndex(isFilled) + 1), (old) => `${fix}\n${old}`);
}

/** The quoted lines, with the changed lines that touch their removed ones. */
function blockAround(lines: DiffLine[], isQuoted: (line: DiffLine) => boolean): DiffLine[] {
  const isChanged = (index: number): boolean => (lines[index]?.kind ?? 'context') !== 'context';
  let [first, last] = [lines.findIndex(isQuoted), lines.findLastIndex(isQuoted)];
  while (isChanged(first) && isChanged(first - 1)) first--;
  while (isChanged(last) && isChanged(last + 1)) last++;
  return lines.slice(first, last + 1);
}

function editOf(file: string, lines: NumberedLine[], write: (old: string) => string): Edit | null {
  const quote = textOf(lines);
  const line = lines[0]?.number;
  if (line === undefined || quote.includes(MASK) || hasOmission(quote)) return null;
  return { file, line, endLine: line + lines.length - 1, quote, fix: write(quote) };
}

function marginOf(lines: readonly DiffLine[]): number {
  return lines
    .filter(isFilled)
    .reduce((least, { text }) => Math.min(least, text.search(/\S/)), Infinity);
}

function isFilled({ text }: { text: string }): boolean {
  return text.trim() !== '';
}

import { splitLines } from '../support/decode-text.js';
import type { LineEdit } from './apply-fix.js';

/** Closers that are no brackets, so that the syntax check of many languages cannot miss them. */
const CLOSING_WORD =
  /^\s*(?:end\w*|End \w+|fi|done|esac|#endif|<\/[\w.:-]*>|\{[/%] ?\w+ ?%?\})\W*$/;

/**
 * A model often writes more or less than the lines that it quotes. This gives the fix without the
 * neighbouring lines that it repeats, or null if it would still double a line or leave a block open.
 */
export function trimFix(text: string, { line, endLine, fix }: LineEdit): string | null {
  if (fix === '') return fix;
  const lines = splitLines(text);
  const quoted = filled(lines.slice(line - 1, endLine));
  const [above, below] = [filled(lines.slice(0, line - 1)), filled(lines.slice(endLine))];
  const fromStart = withoutRepeatedStart(fix.split('\n'), above, quoted);
  const rows = withoutRepeatedStart(
    fromStart.toReversed(),
    below.toReversed(),
    quoted.toReversed(),
  ).reverse();
  const code = filled(rows);
  if (code.length === 0) return fix.trim() === '' ? fix : null;
  const doubles = [above.at(-1), below[0]].some((each) => each && addsLine(each, code, quoted));
  return doubles || leavesBlockOpen(code, quoted) ? null : rows.join('\n');
}

/** Indentation counts: the `}` that ends a new block is not the `}` that ends the one around it. */
function withoutRepeatedStart(rows: string[], before: string[], quoted: string[]): string[] {
  const code = filled(rows);
  for (let count = Math.min(code.length, before.length); count > 0; count--) {
    const repeated = before.slice(-count);
    if (!startsWith(code, repeated) || startsWith(quoted, repeated)) continue;
    const starts = rows.flatMap((row, index) => (row.trim() === '' ? [] : [index]));
    return rows.slice(starts[count] ?? rows.length);
  }
  return rows;
}

/** As a fix does that means to swap two lines, but quotes only one. Inside a new block it is no copy. */
function addsLine(neighbour: string, code: string[], quoted: string[]): boolean {
  if (!/\w/.test(neighbour) || CLOSING_WORD.test(neighbour)) return false;
  const margin = marginOf(quoted[0] ?? '');
  const copiesIn = (rows: string[]): number =>
    rows.filter((row) => row.trim() === neighbour.trim() && marginOf(row) <= margin).length;
  return copiesIn(code) > copiesIn(quoted);
}

/** The quote ends its block, and the fix stops inside that block without having removed it. */
function leavesBlockOpen(code: string[], quoted: string[]): boolean {
  const closer = quoted.at(-1) ?? '';
  const isInside = (row: string): boolean => marginOf(row) > marginOf(closer);
  const unwraps = code.every(isInside) && !quoted.slice(0, -1).every(isInside);
  return CLOSING_WORD.test(closer) && isInside(code.at(-1) ?? '') && !unwraps;
}

function filled(rows: readonly string[]): string[] {
  return rows.map((row) => row.trimEnd()).filter((row) => row !== '');
}

function startsWith(rows: readonly string[], start: readonly string[]): boolean {
  return start.every((row, index) => rows[index] === row);
}

function marginOf(row: string): number {
  return row.search(/\S/);
}

import { sumOf } from '../support/collections.js';

export interface LineEdit {
  line: number;
  endLine: number;
  /** Whole lines, joined by LF. An empty string deletes the lines. */
  fix: string;
}

/** Replaces whole lines. The new ones end as the replaced ones did, and the rest is untouched. */
export function applyFix(text: string, { line, endLine, fix }: LineEdit): string {
  const rows = text.split(/(?<=\n)/);
  const lastEnding = /\r?\n$/.exec(rows[endLine - 1] ?? '')?.[0] ?? '';
  const ending = lastEnding || (/\r?\n/.exec(text)?.[0] ?? '\n');
  const replacement = fix === '' ? '' : fix.split('\n').join(ending) + lastEnding;
  return [...rows.slice(0, line - 1), replacement, ...rows.slice(endLine)].join('');
}

/** Applies edits that do not overlap, from the bottom up, so that none moves the lines of the next. */
export function applyEdits(text: string, edits: readonly LineEdit[]): string {
  return edits.toSorted((first, second) => second.line - first.line).reduce(applyFix, text);
}

/** An edit at the lines that it has once others have been applied. */
export function movedBy(applied: readonly LineEdit[], edit: LineEdit): LineEdit {
  const above = applied.filter(({ endLine }) => endLine < edit.line);
  const growth = sumOf(
    above,
    ({ line, endLine, fix }) => (fix === '' ? 0 : fix.split('\n').length) - (endLine - line + 1),
  );
  return { line: edit.line + growth, endLine: edit.endLine + growth, fix: edit.fix };
}

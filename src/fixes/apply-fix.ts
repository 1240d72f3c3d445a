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

import { countOf, shorten } from '../support/words.js';

const LINE_LENGTH = 240;

export interface Excerpt {
  lines: string[];
  /** Says how many lines were cut, when any were. */
  rest: string[];
}

export function excerpt(code: string, lineCount: number): Excerpt {
  const all = code === '' ? [] : code.split(/\r?\n/);
  // The remark takes a line itself, so it never stands in for just one.
  const shown = all.length > lineCount + 1 ? all.slice(0, lineCount) : all;
  const cut = all.length - shown.length;
  return {
    lines: shown.map((line) => shorten(line, LINE_LENGTH)),
    rest: cut === 0 ? [] : [`… ${countOf(cut, 'more line')}`],
  };
}

import { normaliseCode } from '../../findings/same-defect.js';

/** A line of a file or of a hunk. */
export interface NumberedLine {
  number: number;
  text: string;
}

export interface QuoteMatch {
  lines: [NumberedLine, ...NumberedLine[]];
  /** False when the quote is only a part of its first or last line. */
  isWhole: boolean;
}

/** A shorter piece of a line is found anywhere and proves nothing. */
const SHORTEST_FRAGMENT = 6;
const GUTTER = /^(?:\d+[+ ]|\d+$|[+-])/;
const ADDED = /^\d*\+/;

/** Every place where a quote stands in consecutive lines, indentation and blank lines aside. */
export function locateQuote(quote: string, lines: readonly NumberedLine[]): QuoteMatch[] {
  const filled = lines
    .map((line, index) => ({ index, code: normaliseCode(line.text) }))
    .filter(({ code }) => code !== '');
  // To git, a file with lone CRs is one line, which the model is shown as several rows.
  const hasRows = lines.some(({ text }) => text.includes('\r'));
  const asRead = readings(quote);
  for (const wanted of [...asRead, ...(hasRows ? asRead.map((rows) => [rows.join(' ')]) : [])]) {
    const matches = filled.flatMap((start, position) => {
      if (!start.code.includes(wanted[0] ?? '')) return [];
      const run = filled.slice(position, position + wanted.length);
      const isWhole = wanted.every((code, offset) => run[offset]?.code === code);
      if (!isWhole && !matchesPartly(wanted, run)) return [];
      const found = lines.slice(start.index, (run.at(-1)?.index ?? 0) + 1);
      return isConsecutive(found) ? [{ lines: found, isWhole }] : [];
    });
    if (matches.length > 0) return matches;
  }
  return [];
}

/** The quote as given, then without copied numbers and signs, then as the new side of a diff. */
function readings(quote: string): string[][] {
  const rows = quote.split(/\r?\n/);
  const bare = (row: string): string => row.replace(GUTTER, '');
  const newSide = rows.some((row) => ADDED.test(row))
    ? rows.filter((row) => !row.startsWith('-'))
    : [];
  return [rows, rows.map(bare), newSide.map(bare)]
    .map((reading) => reading.map(normaliseCode).filter(Boolean))
    .filter((reading) => reading.length > 0);
}

function matchesPartly(wanted: string[], run: { code: string }[]): boolean {
  if (run.length < wanted.length || wanted.join('').length < SHORTEST_FRAGMENT) return false;
  // A single line has been found inside its line already.
  if (wanted.length === 1) return true;
  return wanted.every((code, offset) => {
    const actual = run[offset]?.code ?? '';
    if (offset === 0) return actual.endsWith(code);
    return offset === wanted.length - 1 ? actual.startsWith(code) : actual === code;
  });
}

function isConsecutive(lines: NumberedLine[]): lines is QuoteMatch['lines'] {
  const [first, last] = [lines[0], lines.at(-1)];
  return first !== undefined && last?.number === first.number + lines.length - 1;
}

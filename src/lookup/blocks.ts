import { around, type Range } from './excerpt.js';

// Indentation tells where a statement ends alike in all languages, whether or not they are parsed.

/** What goes on with, or closes, a statement that began on an earlier line. */
const CONTINUATION =
  /^\s*(?:[)\]}.{?:]|<\/|&&|\|\||(?:end|else|elif|elsif|except|finally|catch|rescue|ensure|fi|done|esac)\b)/;
const MOST_OVERRUN = 15;

/** The lines around one, stretched so that they neither start nor stop inside a statement. */
export function statementsAround(
  lines: readonly string[],
  line: number,
  reach: number,
  bounds: Range = [1, lines.length],
): Range {
  const [first, last] = around(line, reach, bounds);
  const [top, bottom] = around(line, reach + MOST_OVERRUN, bounds);
  const [above, below] = [leastDepth(lines, [first, line]), leastDepth(lines, [line, last])];
  let [start, end] = [first, last];
  while (start > top && !startsStatement(lines, start, above)) start -= 1;
  while (end < bottom && !startsStatement(lines, end + 1, below)) end += 1;
  return [
    start === bounds[0] || startsStatement(lines, start, above) ? start : first,
    end === bounds[1] || startsStatement(lines, end + 1, below) ? end : last,
  ];
}

/** The outermost statement that holds a line and has at most so many lines, such as a callback. */
export function blockAround(lines: readonly string[], line: number, most: number): Range | null {
  let block: Range | null = null;
  let depth = depthOf(lines[line - 1]);
  for (let start = line; start > Math.max(0, line - most) && depth >= 0; start -= 1) {
    if (!startsStatement(lines, start, depth)) continue;
    depth = depthOf(lines[start - 1]);
    let end = line;
    while (end < lines.length && end - start < most && !startsStatement(lines, end + 1, depth))
      end += 1;
    if (end - start >= most) break;
    if (end > start) block = [start, end];
    depth -= 1;
  }
  return block;
}

function startsStatement(lines: readonly string[], line: number, depth: number): boolean {
  const text = lines[line - 1] ?? '';
  return text.trim() !== '' && depthOf(text) <= depth && !CONTINUATION.test(text);
}

function leastDepth(lines: readonly string[], [first, last]: Range): number {
  return Math.min(...lines.slice(first - 1, last).map(depthOf));
}

/** A blank line belongs to whatever is around it. */
function depthOf(text = ''): number {
  const depth = text.search(/\S/);
  return depth < 0 ? Infinity : depth;
}

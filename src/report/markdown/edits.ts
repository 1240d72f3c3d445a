import { inReadingOrder } from '../../findings/edits.js';
import type { Edit } from '../../findings/finding.js';
import { excerpt } from '../excerpt.js';
import { describeLocation } from '../wording.js';
import { codeBlock, codeSpan } from './code.js';

/** Each edit as a diff under its place, cut to so many lines. Without a number, nothing is cut. */
export function renderEdits(edits: readonly Edit[], lineCount?: number): string {
  const blocks = inReadingOrder(edits).map((edit) => {
    const diff = diffOf(edit).join('\n');
    const { lines, rest } = lineCount ? excerpt(diff, lineCount) : { lines: [diff], rest: [] };
    const place = codeSpan(describeLocation({ ...edit, side: 'new' }));
    return `${place}\n\n${codeBlock([...lines, ...rest].join('\n'), 'diff')}`;
  });
  return blocks.join('\n\n');
}

/** An insertion repeats the line beside it, which should not look changed. */
function diffOf({ quote, fix }: Edit): string[] {
  const [old, now] = [quote.split('\n'), fix === '' ? [] : fix.split('\n')];
  const [above, below]: [string[], string[]] = [[], []];
  while (old.length > 0 && old[0] === now[0]) {
    above.push(...old.splice(0, 1));
    now.shift();
  }
  while (old.length > 0 && old.at(-1) === now.at(-1)) {
    below.unshift(...old.splice(-1));
    now.pop();
  }
  const signed = (sign: string, rows: string[]): string[] => rows.map((row) => sign + row);
  return [...signed(' ', above), ...signed('-', old), ...signed('+', now), ...signed(' ', below)];
}

import { linesOf, type ChangedFile, type DiffLine, type Hunk } from '../diff/change.js';
import { cutLine } from './tool-results.js';

/** A gap of so few lines costs about as much as its mark. */
const BRIDGED_LINES = 2;

/** The same diff with more unchanged lines, so that a function reads in one piece. */
export function widenDiff(
  file: ChangedFile,
  numbers: readonly number[],
  text: readonly string[],
): ChangedFile {
  if (numbers.length === 0) return file;
  // Only the new side's numbers are ever shown.
  const unchanged = (newLine: number): DiffLine => ({
    kind: 'context',
    text: cutLine(text[newLine - 1] ?? ''),
    oldLine: 0,
    newLine,
  });
  // The sort is stable, so a removed line stays before the line whose number it shares.
  const lines = [...linesOf(file), ...numbers.map(unchanged)].sort(
    (first, second) => first.newLine - second.newLine,
  );
  const hunks: Hunk[] = [];
  let next = -Infinity;
  for (const line of lines) {
    const isGap = line.newLine - next > BRIDGED_LINES;
    if (isGap) hunks.push({ lines: [] });
    else for (; next < line.newLine; next += 1) hunks.at(-1)?.lines.push(unchanged(next));
    hunks.at(-1)?.lines.push(line);
    next = line.newLine + (line.kind === 'removed' ? 0 : 1);
  }
  return { ...file, hunks };
}

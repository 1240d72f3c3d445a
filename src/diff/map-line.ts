import type { ChangedFile } from './change.js';

/** Where a line of the old side is on the new one. A removed line gives what took its place. */
export function mapLine(file: Pick<ChangedFile, 'hunks'>, oldLine: number): number {
  let offset = 0;
  for (const { lines } of file.hunks) {
    for (const line of lines) {
      if (line.oldLine > oldLine) return oldLine + offset;
      if (line.oldLine === oldLine && line.kind !== 'added') return line.newLine;
      if (line.kind !== 'context') offset += line.kind === 'added' ? 1 : -1;
    }
  }
  return oldLine + offset;
}

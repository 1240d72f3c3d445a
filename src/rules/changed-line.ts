import { linesOf, type ChangedFile, type DiffLine } from '../diff/change.js';

/** The added or removed line nearest to a line of the head; an added one where both are as near. */
export function nearestChangedLine(file: ChangedFile, number: number): DiffLine | undefined {
  const distance = ({ kind, newLine }: DiffLine): number =>
    Math.abs(newLine - number) + (kind === 'added' ? 0 : 0.5);
  return linesOf(file)
    .filter(({ kind }) => kind !== 'context')
    .sort((first, second) => distance(first) - distance(second))[0];
}

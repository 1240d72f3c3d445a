import { addedLinesOf, linesOf, sideOf, type ChangedFile, type DiffLine } from '../diff/change.js';
import type { Tree } from '../git/tree.js';
import { splitLines } from '../support/decode-text.js';

interface HeadLines {
  file: ChangedFile;
  /** The whole file as one run or, where it cannot be read, a run for each hunk. */
  runs: DiffLine[][];
  isWhole: boolean;
}

/** As much of each file's new side as is known, with the added lines marked. */
export async function readHeadLines(
  files: readonly ChangedFile[],
  head: Tree,
): Promise<HeadLines[]> {
  const toRead = files.filter(({ status }) => status !== 'added').map(({ path }) => path);
  const texts = toRead.length > 0 ? await head.read(toRead) : new Map<string, string>();
  return files.map((file) => {
    const text = texts.get(file.path);
    if (text !== undefined) return { file, runs: [markAdded(file, text)], isWhole: true };
    const runs = file.hunks.map((hunk) => sideOf(hunk, 'new'));
    return { file, runs, isWhole: file.status === 'added' };
  });
}

/** A line of the head that the diff may not show. */
export function headLine(text: string, number: number): DiffLine {
  return { kind: 'context', text, oldLine: number, newLine: number };
}

export function isAdded(line: DiffLine): boolean {
  return line.kind === 'added';
}

export function addsMatch(file: ChangedFile, pattern: RegExp): boolean {
  return file.hunks.some(({ lines }) =>
    lines.some((line) => isAdded(line) && pattern.test(line.text)),
  );
}

/** The added or removed line nearest to a line of the head; an added one where both are as near. */
export function nearestChangedLine(file: ChangedFile, number: number): DiffLine | undefined {
  const distance = ({ kind, newLine }: DiffLine): number =>
    Math.abs(newLine - number) + (kind === 'added' ? 0 : 0.5);
  return linesOf(file)
    .filter(({ kind }) => kind !== 'context')
    .sort((first, second) => distance(first) - distance(second))[0];
}

function markAdded(file: ChangedFile, text: string): DiffLine[] {
  const added = new Map(addedLinesOf(file).map((line) => [line.newLine, line]));
  return splitLines(text).map((line, index) => added.get(index + 1) ?? headLine(line, index + 1));
}

import type { Git } from '../git/git.js';
import type { Commit } from '../git/revisions.js';
import type { Tree } from '../git/tree.js';

export interface DiffLine {
  kind: 'added' | 'removed' | 'context';
  /** Without the sign and the line end. */
  text: string;
  /** On the side where the line does not exist, the number of the next line that does. */
  oldLine: number;
  newLine: number;
  /** Written by running a notebook. Rules may read it; no model is shown it. */
  isOutput?: boolean;
}

export interface Hunk {
  lines: DiffLine[];
}

export interface ChangedFile {
  path: string;
  /** The path in the base; equal to `path` unless the file was renamed or copied. */
  oldPath: string;
  status: 'added' | 'deleted' | 'modified' | 'renamed' | 'copied';
  /** An `oversized` file has counts but no hunks. */
  kind: 'text' | 'binary' | 'symlink' | 'submodule' | 'oversized';
  /** What the bytes of a `binary` file turned out to be, where they could be examined. */
  content?: 'binary' | 'undecodable' | 'encrypted' | 'program';
  modeChange: { from: string; to: string } | null;
  additions: number;
  deletions: number;
  hunks: Hunk[];
}

/** Everything that is reviewed. All of it is the author's text, and none of it is trusted. */
export interface Change {
  subject: string;
  base: string;
  head: string;
  title: string;
  description: string;
  commits: Commit[];
  /** Where `commits` can be read. A diff file has none. What it gives is not masked. */
  git?: Git;
  /** Where `git` holds only snapshots: a repository in which a file of the base can be traced. */
  fetchHistory?: (path: string) => Promise<Git>;
  files: ChangedFile[];
  baseTree: Tree;
  headTree: Tree;
}

export function linesOf(file: Pick<ChangedFile, 'hunks'>): DiffLine[] {
  // Many times faster than `flatMap`, and every step of a review comes through here.
  const lines: DiffLine[] = [];
  for (const hunk of file.hunks) for (const line of hunk.lines) lines.push(line);
  return lines;
}

export function addedLinesOf(file: ChangedFile): DiffLine[] {
  return linesOf(file).filter((line) => line.kind === 'added');
}

export function changedLineCount(file: ChangedFile): number {
  return file.additions + file.deletions;
}

/** The lines of a hunk that exist on one side, with that side's numbers. */
export function sideOf(hunk: Hunk, side: 'new' | 'old'): (DiffLine & { number: number })[] {
  const absent = side === 'new' ? 'removed' : 'added';
  return hunk.lines
    .filter((line) => line.kind !== absent)
    .map((line) => ({ ...line, number: side === 'new' ? line.newLine : line.oldLine }));
}

/** The file with other hunks, and their counts. */
export function withHunks(file: ChangedFile, hunks: Hunk[]): ChangedFile {
  const count = (kind: DiffLine['kind']): number =>
    linesOf({ hunks }).filter((line) => line.kind === kind).length;
  return { ...file, hunks, additions: count('added'), deletions: count('removed') };
}

export function textOf(lines: readonly { text: string }[]): string {
  return lines.map(({ text }) => text).join('\n');
}

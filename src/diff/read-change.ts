import { compareTrees, type TreeDifference } from '../git/compare-trees.js';
import type { Git } from '../git/git.js';
import type { Revisions } from '../git/revisions.js';
import { GitTree } from '../git/tree.js';
import { omitBlobs } from '../support/omit-blobs.js';
import type { Change, ChangedFile } from './change.js';
import { changedFileFrom, type FileIdentity } from './changed-file.js';
import { parsePatch } from './parse-patch.js';
import { rereadFiles } from './reread-files.js';

const STATUSES: Readonly<Record<string, ChangedFile['status']>> = {
  A: 'added',
  D: 'deleted',
  R: 'renamed',
};

export async function readChange(
  revisions: Revisions,
  intent = { title: '', description: '' },
): Promise<Change> {
  const { git, base, head, labels, commits } = revisions;
  return {
    ...labels,
    ...intent,
    commits,
    git,
    files: await readChangedFiles(git, base, head),
    baseTree: new GitTree(git, base),
    headTree: new GitTree(git, head),
  };
}

export async function readChangedFiles(
  git: Git,
  from: string,
  to: string,
  paths?: readonly string[],
): Promise<ChangedFile[]> {
  const { differences, patch } = await compareTrees(git, from, to, paths);
  const lightPatch = omitBlobs(patch);
  const sections = parsePatch(lightPatch);
  let texts: string[] | undefined;
  let next = 0;
  const entries = differences.map((difference) => {
    const start = next;
    // A change of type is written as a deletion and an addition.
    const end = (next += difference.status === 'T' ? 2 : 1);
    const identity = identityOf(difference);
    const ownPatch = (): string =>
      (texts ??= lightPatch.split(/(?<=\n)(?=diff --git )/)).slice(start, end).join('');
    return {
      difference,
      identity,
      ownPatch,
      file: changedFileFrom(sections.slice(start, end), identity),
    };
  });
  return rereadFiles(git, [from, to], entries);
}

function identityOf(difference: TreeDifference): FileIdentity {
  const { oldPath, newPath, oldMode, newMode, status } = difference;
  return { path: newPath, oldPath, status: STATUSES[status] ?? 'modified', oldMode, newMode };
}

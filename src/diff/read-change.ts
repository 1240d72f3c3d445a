import { createTwoFilesPatch } from 'diff';
import { readBlobs } from '../git/blobs.js';
import { compareTrees, type TreeDifference } from '../git/compare-trees.js';
import type { Git } from '../git/git.js';
import type { Revisions } from '../git/revisions.js';
import { GitTree } from '../git/tree.js';
import { decodeText, isText } from '../support/decode-text.js';
import type { Change, ChangedFile } from './change.js';
import { changedFileFrom, type FileIdentity } from './changed-file.js';
import { isAsset, isCode } from './file-role.js';
import { parsePatch } from './parse-patch.js';

const STATUSES: Readonly<Record<string, ChangedFile['status']>> = {
  A: 'added',
  D: 'deleted',
  R: 'renamed',
};
const MAX_TEXT_EDITS = 20_000;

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
  const sections = parsePatch(patch);
  let next = 0;
  const entries = differences.map((difference) => {
    // A change of type is written as a deletion and an addition.
    const own = sections.slice(next, (next += difference.status === 'T' ? 2 : 1));
    return { difference, file: changedFileFrom(own, identityOf(difference)) };
  });

  const mayBeText = (file: ChangedFile): boolean => file.kind === 'binary' && !isAsset(file.path);
  const doubtful = entries.filter(({ file }) => mayBeText(file));
  const blobs = await readBlobs(
    git,
    doubtful.flatMap(({ difference }) => [difference.oldBlob, difference.newBlob]),
  );
  return entries.map(({ difference, file }) =>
    mayBeText(file) ? (compareAsText(difference, blobs) ?? file) : file,
  );
}

function identityOf(difference: TreeDifference): FileIdentity {
  const { oldPath, newPath, oldMode, newMode, status } = difference;
  return { path: newPath, oldPath, status: STATUSES[status] ?? 'modified', oldMode, newMode };
}

/** Git calls UTF-16 binary, and also source code that hides one NUL byte in a comment. */
function compareAsText(difference: TreeDifference, blobs: Map<string, Buffer>): ChangedFile | null {
  const [before, after] = [difference.oldBlob, difference.newBlob].map((id) => {
    if (/^0+$/.test(id)) return '';
    const bytes = blobs.get(id);
    return bytes && (isText(bytes) || isCode(difference.newPath)) ? decodeText(bytes) : undefined;
  });
  if (before === undefined || after === undefined) return null;
  if (before === after) return changedFileFrom([], identityOf(difference));
  const options = { context: 3, maxEditLength: MAX_TEXT_EDITS };
  const patch = createTwoFilesPatch('a', 'b', before, after, '', '', options);
  return patch === undefined ? null : changedFileFrom(parsePatch(patch), identityOf(difference));
}

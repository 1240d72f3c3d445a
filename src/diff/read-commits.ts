import { readCommitFiles, readCommitObjects } from '../git/commit-history.js';
import { groupBy } from '../support/collections.js';
import { ConclaveError } from '../support/errors.js';
import type { Change, ChangedFile } from './change.js';
import { readChangedFiles } from './read-change.js';

/**
 * What each commit of a change does, oldest first, in the files where a later step may have undone
 * it. Merges are passed over. `fetch` is for a repository that may not have the commits yet.
 */
export async function* readCommitChanges(
  { git, commits, head }: Change,
  fetch?: (ids: readonly string[]) => Promise<void>,
): AsyncGenerator<{ commit: string; files: ChangedFile[] }> {
  const ids = commits.map(({ sha }) => sha);
  if (git === undefined || ids.every((id) => id === head)) return;
  await fetch?.(ids);
  const objects = await readCommitObjects(git, ids);
  const plain = [...objects].filter(([, { parents }]) => parents.length === 1);
  await fetch?.(plain.flatMap(([, { parents }]) => parents));
  const touched = await readCommitFiles(git, commits);
  if (touched === null) {
    throw new ConclaveError('A commit of the change is missing.', 'Fetch its whole history.');
  }
  // Where these commits are all that happened, a file that is touched once is as the diff shows it.
  const areAll = plain.length === ids.length && ids.includes(head);
  const touches = groupBy([...touched.values()].flat(), (path) => path);
  const mayBeUndone = (path: string): boolean => !areAll || touches.get(path)?.length !== 1;
  for (const [commit, { parents }] of plain) {
    const paths = touched.get(commit) ?? [];
    if (commit === head || !paths.some(mayBeUndone)) continue;
    // With all of its paths, a renamed file is not taken for a new one.
    const files = await readChangedFiles(git, parents.join(''), commit);
    yield { commit, files: files.filter(({ path }) => mayBeUndone(path)) };
  }
}

import type { ChangedFile } from '../../diff/change.js';
import { roleOf } from '../../diff/file-role.js';
import type { Scope } from '../../diff/scope/scope.js';
import { extensionOf } from '../../support/paths.js';
import type { LastReview } from './history.js';

export const READ_EARLIER = 'unchanged since an earlier review';

/**
 * What is still owed after the last review: the author's changes since, and whole the files that
 * it did not read. `authored` is the readable part of those changes.
 */
export function narrowScope(
  scope: Scope,
  last: LastReview,
  authored: readonly ChangedFile[],
): Scope {
  if (last.isInvalidated || last.changes === null) return scope;
  const earlierPaths = new Map(last.changes.all.map(({ path, oldPath }) => [path, oldPath]));
  const touched = new Set(last.changes.authored.map(({ path }) => path));
  const fresh = new Map(authored.map((file) => [file.path, file]));
  const narrowed: Scope = { readable: [], setAside: new Map(scope.setAside) };
  for (const file of scope.readable) {
    const earlierPath = earlierPaths.get(file.path) ?? file.path;
    const isCovered = last.covers(earlierPath) && kindOf(earlierPath) === kindOf(file.path);
    if (isCovered && !touched.has(file.path)) {
      narrowed.setAside.set(file.path, { coverage: 'reviewed', reason: READ_EARLIER });
    } else {
      narrowed.readable.push(isCovered ? (fresh.get(file.path) ?? file) : file);
    }
    fresh.delete(file.path);
  }
  // What is left has been taken out of the pull request again, which can break what stays in.
  narrowed.readable.push(...[...fresh.values()].filter(({ path }) => !scope.setAside.has(path)));
  return narrowed;
}

/** The path picks the personas, so what was read as a document or a test was not read as code. */
function kindOf(path: string): string {
  return [roleOf(path), extensionOf(path), path.startsWith('.github/')].join(' ');
}

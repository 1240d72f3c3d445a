import { relative, resolve, sep } from 'node:path';
import type { Change } from '../diff/change.js';
import { matchPathspecs, type PathspecPlace } from '../git/match-pathspecs.js';
import type { ReviewRequest } from '../review/request.js';
import { UsageError } from '../support/errors.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import { listSome } from '../support/words.js';
import { findRepository, type Workspace } from './workspace.js';

const PATHS_SHOWN = 5;

/** Limits a request to the changed files that pathspecs name, by their old path or their new. */
export async function limitToPaths(
  request: ReviewRequest,
  pathspecs: readonly string[] | undefined,
  workspace: Workspace,
): Promise<ReviewRequest> {
  if (pathspecs === undefined || pathspecs.length === 0) return request;
  const { files } = request.change;
  const hadOldPath = (status: string): boolean => status !== 'added' && status !== 'copied';
  const before = files.filter(({ status }) => hadOldPath(status)).map(({ oldPath }) => oldPath);
  const after = files.filter(({ status }) => status !== 'deleted').map(({ path }) => path);
  const place = { ...workspace, root: await rootOf(workspace) };
  const { matched, unmatched } = await matchPathspecs(pathspecs, [before, after], place);
  const outside = files.filter(
    ({ path, oldPath, status }) =>
      !matched.has(path) && !(status === 'renamed' && matched.has(oldPath)),
  );
  if (unmatched.length > 0) throw untouched(unmatched, request.change);
  if (outside.length === files.length) throw untouched([pathspecs.join(' ')], request.change);
  return {
    ...request,
    paths: {
      named: pathspecs.map((pathspec) => fromTop(pathspec, place)),
      outside: new Set(outside.map(({ path }) => path)),
    },
  };
}

/** A report names every file from the top, and is read where the current folder is not known. */
function fromTop(pathspec: string, { root, directory }: PathspecPlace): string {
  if (pathspec.startsWith(':') || root === directory) return pathspec;
  return relative(root, resolve(directory, pathspec)).replaceAll(sep, '/') || '.';
}

function rootOf(workspace: Workspace): Promise<string> {
  return withScratchFolder(
    async (scratch) =>
      (await findRepository(workspace, scratch))?.git.directory ?? workspace.directory,
  );
}

function untouched(pathspecs: readonly string[], { subject, files }: Change): UsageError {
  const quoted = pathspecs.map((pathspec) => `"${pathspec}"`);
  const changed = files.map(({ path }) => path);
  return new UsageError(
    `The change (${subject}) does not touch ${listSome(quoted, PATHS_SHOWN)}.`,
    changed.length === 0
      ? 'It is empty.'
      : `Paths are read from the current folder. From the top, it changes ${listSome(changed, PATHS_SHOWN)}.`,
  );
}

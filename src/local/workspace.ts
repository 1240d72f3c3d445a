import { LocalRepository } from '../git/local-repository.js';
import { EMPTY_TREE, GitTree } from '../git/tree.js';
import { describeNotApplied } from '../report/provenance.js';
import type { Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import { readPolicy, type Policy } from '../tasks/prepare-review.js';

/** Where a command runs, as an entry hands it down. */
export interface Workspace {
  directory: string;
  environment: Environment;
  /** For trouble that does not change the result. */
  warn: (message: string) => void;
  /** For a line about the work that is no part of the result. */
  note: (line: string) => void;
}

export function findRepository(
  { directory, environment }: Workspace,
  scratch: string,
): Promise<LocalRepository | null> {
  return LocalRepository.find(directory, environment, scratch);
}

/** For commands that make no sense without a repository. */
export async function requireRepository(
  workspace: Workspace,
  scratch: string,
): Promise<LocalRepository> {
  const repository = await findRepository(workspace, scratch);
  if (repository !== null) return repository;
  throw new UsageError(
    `${workspace.directory} is not in a git repository.`,
    'Run this inside one.',
  );
}

export function requireRoot(workspace: Workspace): Promise<string> {
  return withScratchFolder(
    async (scratch) => (await requireRepository(workspace, scratch)).git.directory,
  );
}

/** For a command whose result has no place to say so. */
export function warnOfInherited(
  { settingsOrigin }: Partial<Pick<Policy, 'settingsOrigin'>>,
  { warn }: Workspace,
): void {
  if (settingsOrigin?.notApplied) warn(describeNotApplied(settingsOrigin.notApplied));
}

/** The top folder, and the settings and personas as they are on disk. Outside a repository, the defaults. */
export function readWorkingPolicy(
  workspace: Workspace,
): Promise<Omit<Policy, 'trusted'> & { root: string }> {
  return withScratchFolder(async (scratch) => {
    const repository = await findRepository(workspace, scratch);
    const tree = repository
      ? new GitTree(repository.reader, await repository.workingTree())
      : EMPTY_TREE;
    return { ...(await readPolicy(tree)), root: repository?.git.directory ?? workspace.directory };
  });
}

import { lstat, readdir, realpath, stat } from 'node:fs/promises';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { LocalRepository } from '../git/local-repository.js';
import { mayBePlan, type PlanSource } from '../plans/find-plans.js';
import { UsageError } from '../support/errors.js';
import { readPlanFile } from './named-files.js';
import { requireRepository, type Workspace } from './workspace.js';

const NEVER_SEARCHED = ['.git', 'node_modules'];

/** Plans that are judged against one repository, or against none. */
export interface PlanGroup {
  repository: LocalRepository | null;
  /** The folder that their paths start from. */
  root: string;
  /** Null where the settings say which. */
  sources: PlanSource[] | null;
}

/** A plan belongs to the repository that it lies in, wherever the command is run. */
export async function groupPlans(
  paths: readonly string[],
  workspace: Workspace,
  scratch: string,
): Promise<PlanGroup[]> {
  if (paths.length === 0) {
    const repository = await requireRepository(workspace, scratch);
    return [{ repository, root: repository.git.directory, sources: null }];
  }
  const repositories = new Map<string, LocalRepository | null>();
  const groups = new Map<string | undefined, PlanGroup & { sources: PlanSource[] }>();
  for (const [file, isNamed] of await listFiles(paths)) {
    const folder = dirname(file);
    if (!repositories.has(folder)) {
      const own = join(scratch, String(repositories.size));
      repositories.set(folder, await LocalRepository.find(folder, workspace.environment, own));
    }
    const repository = repositories.get(folder) ?? null;
    const top = repository?.git.directory;
    const group = groups.get(top) ?? { repository, root: top ?? workspace.directory, sources: [] };
    groups.set(top, group);
    group.sources.push(
      sourceOnDisk(group.root, relative(group.root, file).replaceAll(sep, '/'), isNamed),
    );
  }
  return [...groups.values()];
}

export function sourceOnDisk(root: string, path: string, isNamed: boolean): PlanSource {
  return { path, isNamed, read: () => readPlanFile(resolve(root, path)) };
}

/** Whether each file was named, by its real path. */
async function listFiles(paths: readonly string[]): Promise<Map<string, boolean>> {
  const files = new Map<string, boolean>();
  for (const path of paths) {
    await lstat(path).catch(() => {
      throw new UsageError(`There is no file or folder "${path}".`, 'Check the path.');
    });
    // A broken link is a plan that cannot be read, which must not stop the rest.
    const real = await realpath(path).catch(() => resolve(path));
    const isFolder = (await stat(real).catch(() => null))?.isDirectory() ?? false;
    if (!isFolder) files.set(real, true);
    else for (const file of (await search(real)).sort()) files.set(file, files.get(file) ?? false);
  }
  return files;
}

/** Links are not followed: one could send a file from elsewhere to the model. */
async function search(folder: string): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isFile() && mayBePlan(entry.name)) files.push(path);
    if (entry.isDirectory() && !NEVER_SEARCHED.includes(entry.name))
      files.push(...(await search(path)));
  }
  return files;
}

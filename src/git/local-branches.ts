import { UsageError } from '../support/errors.js';
import { GitError, type Git } from './git.js';
import type { LocalRepository } from './local-repository.js';
import { isSealed } from './sealed-commits.js';

export interface BranchTip {
  branch: string;
  commit: string;
}

interface ExistingBranch extends BranchTip {
  isInUse: boolean;
}

/** Points all the branches at their commits, or none. Returns how many had to change. */
export async function writeBranches(
  repository: LocalRepository,
  wanted: readonly BranchTip[],
): Promise<number> {
  const { store } = repository;
  const existing = await listBranches(store);
  const rows: string[] = [];
  for (const { branch, commit } of wanted) {
    const old = existing.find((each) => each.branch === branch);
    if (old?.commit === commit) continue;
    if (old !== undefined) await checkReplaceable(store, old);
    const ref = `refs/heads/${branch}`;
    rows.push(old ? `update ${ref} ${commit} ${old.commit}\n` : `create ${ref} ${commit}\n`);
  }
  if (rows.length === 0) return 0;
  await keepObjects(repository, wanted);
  const flags = ['--create-reflog', '--no-deref', '-m', 'conclave stack', '--stdin'];
  await store.run(['update-ref', ...flags], { input: rows.join('') });
  return rows.length;
}

export async function listBranches(git: Git): Promise<ExistingBranch[]> {
  const isInUse = '%(if)%(worktreepath)%(symref)%(then)in-use%(end)';
  const format = `--format=%(refname:lstrip=2) %(objectname) ${isInUse}`;
  const rows = (await git.text(['for-each-ref', format, 'refs/heads'])).split('\n');
  return rows.filter(Boolean).map((row) => {
    const [branch = '', commit = '', use] = row.split(' ');
    return { branch, commit, isInUse: use === 'in-use' };
  });
}

/** The branch that a name such as `HEAD` or `origin/main` stands for, without its remote. */
export async function branchNamed(git: Git, name: string): Promise<string | null> {
  const flags = ['--symbolic-full-name', '--verify', '--quiet', '--end-of-options'];
  const ref = await git.text(['rev-parse', ...flags, name]).catch((error: unknown) => {
    if (error instanceof GitError) return '';
    throw error;
  });
  return /^refs\/(?:heads|remotes\/[^/]+)\/(.+)$/.exec(ref)?.[1] ?? null;
}

async function checkReplaceable(git: Git, old: ExistingBranch): Promise<void> {
  if (!(await isSealed(git, old.commit))) {
    throw new UsageError(
      `The branch ${old.branch} holds commits that Conclave did not make, so no branch was written.`,
      'Rename it, or name the new branches with --prefix.',
    );
  }
  if (old.isInUse) {
    throw new UsageError(
      `The branch ${old.branch} is checked out, so no branch was written.`,
      'Switch away from it, or name the new branches with --prefix.',
    );
  }
}

/** The commits, and the blobs of uncommitted work, are so far only in the scratch folder. */
async function keepObjects(repository: LocalRepository, tips: readonly BranchTip[]): Promise<void> {
  const input = [...tips.map(({ commit }) => commit), ''].join('\n');
  const bottom = tips.slice(0, 1).map(({ commit }) => `^${commit}^\n`);
  const flags = ['--revs', '--local', '--stdout', '--quiet', '--missing=allow-promisor'];
  const pack = await repository.reader.run(['pack-objects', ...flags], {
    input: input + bottom.join(''),
  });
  await repository.store.run(['unpack-objects', '-q'], { input: pack });
}

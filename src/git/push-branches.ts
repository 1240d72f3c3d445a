import { ConclaveError, UsageError } from '../support/errors.js';
import { GitError } from './git.js';
import type { BranchTip } from './local-branches.js';
import type { RemoteRepository } from './remote-repository.js';
import { isSealed } from './sealed-commits.js';

const PUSH_SECONDS = 600;

/**
 * Moves all of the branches or none, and returns those that it moved. A branch must be absent or
 * hold a commit exactly as Conclave wrote it, and must still do so when the push arrives.
 */
export async function pushBranches(
  remote: RemoteRepository,
  tips: readonly BranchTip[],
): Promise<Set<string>> {
  const present = await readTips(remote, tips);
  const due = tips.filter(({ branch, commit }) => present.get(branch) !== commit);
  for (const { branch } of due) await checkIsOurs(remote, branch, present.get(branch));
  if (due.length === 0) return new Set();
  const leases = due.map(
    ({ branch }) => `--force-with-lease=refs/heads/${branch}:${present.get(branch) ?? ''}`,
  );
  const refspecs = due.map(({ branch, commit }) => `${commit}:refs/heads/${branch}`);
  const flags = ['--atomic', '--no-follow-tags', '--no-signed', '--recurse-submodules=no'];
  await talk(remote, ['push', ...flags, ...leases], refspecs);
  return new Set(due.map(({ branch }) => branch));
}

async function readTips(
  remote: RemoteRepository,
  tips: readonly BranchTip[],
): Promise<Map<string, string>> {
  const names = tips.map(({ branch }) => `refs/heads/${branch}`);
  const rows = (await talk(remote, ['ls-remote'], names)).matchAll(/^(\w+)\trefs\/heads\/(.+)$/gm);
  return new Map(Array.from(rows, ([, commit = '', branch = '']) => [branch, commit]));
}

async function checkIsOurs(remote: RemoteRepository, branch: string, tip?: string): Promise<void> {
  if (tip === undefined) return;
  await remote.fetchCommits([tip]);
  if (await isSealed(remote.git, tip)) return;
  throw new UsageError(
    `The branch \`${branch}\` has commits that Conclave did not write, so nothing was changed.`,
    'Rename or delete it, and try again.',
  );
}

async function talk(
  remote: RemoteRepository,
  command: readonly string[],
  refs: readonly string[],
): Promise<string> {
  const { git, url } = await remote.signIn();
  const signal = AbortSignal.timeout(PUSH_SECONDS * 1000);
  try {
    return await git.text([...command, '--', url, ...refs], { signal });
  } catch (error) {
    if (signal.aborted) throw explain(`no answer in ${PUSH_SECONDS / 60} minutes`);
    throw error instanceof GitError ? explain(error.stderr) : error;
  }
}

function explain(stderr: string): ConclaveError {
  if (/refusing to allow .* workflow/i.test(stderr)) {
    return new UsageError(
      'GitHub refused the branches, because they change a workflow.',
      "That needs the `workflows: write` permission, which a workflow's own token never has. Grant it to the App, or run `conclave stack --apply` and push them yourself.",
    );
  }
  if (/error: 403|Permission to .* denied|Write access .* not granted/i.test(stderr)) {
    return new UsageError(
      'The token may not push branches.',
      "Grant `contents: write` in the workflow's `permissions`, or in the settings of the App.",
    );
  }
  if (/stale info|cannot lock ref/.test(stderr)) {
    return new UsageError(
      'One of the branches changed meanwhile, or another has its name, so nothing was pushed.',
      'Look at the branches that start with `conclave/`, and try again.',
    );
  }
  const Failure = stderr.includes('[remote rejected]') ? UsageError : ConclaveError;
  return new Failure(
    `git could not push (${stderr}).`,
    "Check the repository's rules for branches and GitHub's status, then try again.",
  );
}

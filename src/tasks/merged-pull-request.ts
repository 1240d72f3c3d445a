import { readCommitObjects } from '../git/commit-history.js';
import type { RemoteRepository } from '../git/remote-repository.js';
import { isGitHubError } from '../github/errors.js';
import type { PullRequest } from '../github/pull-request.js';
import { ConclaveError, UsageError } from '../support/errors.js';
import type { ReadingHost } from './host.js';

interface MergedTips {
  /** A commit of the base that does not hold the pull request yet. */
  baseTip: string;
  policyBranch: string;
}

export function checkOpenOrMerged({ isOpen, merge }: PullRequest): void {
  if (isOpen || merge !== undefined) return;
  throw new UsageError('This pull request is closed, and was not merged.', 'Reopen it first.');
}

/** Null unless it is merged. Against the base as it is now, a merged change would look empty. */
export async function fetchMergedTips(
  pull: PullRequest,
  remote: RemoteRepository,
  host: ReadingHost,
): Promise<MergedTips | null> {
  if (pull.merge === undefined) return null;
  const { commit, baseSha } = pull.merge;
  // After a fast-forward, the head's parent may be the pull request's own.
  const parent =
    commit === null || commit === pull.head.sha ? null : await parentOf(commit, remote);
  for (const baseTip of [parent, baseSha]) {
    if (baseTip === null || (await holdsHead(baseTip, pull, host))) continue;
    await remote.fetchCommits([baseTip]);
    return { baseTip, policyBranch: await survivingBranch(pull, remote) };
  }
  throw new UsageError(
    'GitHub does not say where the base stood before this pull request was merged.',
    'Review its commits from the command line, with `conclave review BASE..HEAD`.',
  );
}

/**
 * For a merge commit or a squash, the base just before it. After a rebase it may be a copy of one of
 * the pull request's commits, which has the same merge base with the head.
 */
async function parentOf(commit: string, remote: RemoteRepository): Promise<string | null> {
  try {
    await remote.fetchCommits([commit]);
  } catch (error) {
    // The base's history may have been rewritten since.
    if (error instanceof ConclaveError) return null;
    throw error;
  }
  return (await readCommitObjects(remote.git, [commit])).get(commit)?.parents[0] ?? null;
}

async function holdsHead(commit: string, pull: PullRequest, host: ReadingHost): Promise<boolean> {
  try {
    const { mergeBase } = await host.pullRequest(pull.number).compare(commit, pull.head.sha);
    return mergeBase === pull.head.sha;
  } catch (error) {
    // GitHub gives up only on a large difference, which a commit that holds the head does not have.
    if (isGitHubError(error, 'not-found', 'rejected', 'unavailable')) return false;
    throw error;
  }
}

/** The base may be gone too, as that of a stack's upper layer is. */
async function survivingBranch(pull: PullRequest, remote: RemoteRepository): Promise<string> {
  const { base, repository } = pull;
  const { defaultBranch = base.ref } = repository;
  if (base.ref === defaultBranch) return defaultBranch;
  try {
    await remote.fetchBranch(base.ref);
    return base.ref;
  } catch (error) {
    if (error instanceof ConclaveError) return defaultBranch;
    throw error;
  }
}

import type { Change } from '../diff/change.js';
import { readChange } from '../diff/read-change.js';
import { readCommitObjects } from '../git/commit-history.js';
import { fetchFileHistory } from '../git/line-history.js';
import type { RemoteRepository } from '../git/remote-repository.js';
import { GitTree } from '../git/tree.js';
import type { BranchClient } from '../github/branch-client.js';
import { isGitHubError } from '../github/errors.js';
import type { Comparison, PullRequest, PullRequestClient } from '../github/pull-request.js';
import type { ReadingHost } from './host.js';
import { fetchMergedTips } from './merged-pull-request.js';
import { readPolicy, type Policy } from './prepare-review.js';

/** As many as GitHub's comparison is asked for. */
const MOST_COMMITS = 100;

/** A pull request at one head, with the policy of the branch that it is bound for. */
export interface OpenedPullRequest {
  client: PullRequestClient;
  pull: PullRequest;
  remote: RemoteRepository;
  baseTip: string;
  /** The commit that the policy was read from. */
  policyTip: string;
  policy: Policy;
}

export async function openPullRequest(
  pull: PullRequest,
  host: ReadingHost,
): Promise<OpenedPullRequest> {
  const remote = await host.openRepository(pull.repository.cloneUrl);
  const merged = await fetchMergedTips(pull, remote, host);
  // The API's `base.sha` is where the branch stood at the last push, which may be long ago.
  const baseTip = merged?.baseTip ?? (await remote.fetchBranch(pull.base.ref));
  const policyBranch = merged?.policyBranch ?? (await findPolicyBranch(pull, host.branches));
  const isSameTip = merged === null && policyBranch === pull.base.ref;
  const policyTip = isSameTip ? baseTip : await remote.fetchBranch(policyBranch);
  const policy = {
    ...(await readPolicy(new GitTree(remote.git, policyTip), host.options, host)),
    trustedUrl: `${blobUrlOf(pull)}/${policyTip}`,
    tracker: { webUrl: pull.repository.webUrl, readIssue: host.readIssue },
  };
  return { client: host.pullRequest(pull.number), pull, remote, baseTip, policyTip, policy };
}

export async function readPullRequestChange(
  opened: OpenedPullRequest,
  host: ReadingHost,
): Promise<Change> {
  const { pull, remote, policyTip } = opened;
  const { repository } = host;
  const head = pull.head.sha;
  const { mergeBase: base, commits } = await compare(opened, host);
  await remote.fetchCommits([base, head]);
  const labels = { subject: `${repository.owner}/${repository.repo}#${pull.number}`, base, head };
  const change = await readChange(
    { git: remote.git, base, head, settings: policyTip, labels, commits },
    { title: pull.title, description: pull.description },
  );
  return withHistory(change, pull.repository.cloneUrl, host);
}

/** The history is fetched only if a reviewer asks why a line was written. */
export function withHistory(change: Change, cloneUrl: string, host: ReadingHost): Change {
  const open = (): Promise<RemoteRepository> => host.openRepository(cloneUrl, 'history');
  return { ...change, fetchHistory: (path) => fetchFileHistory(open, change.base, path) };
}

/** GitHub gives up on a comparison whose diff takes too long. Git needs only the history. */
async function compare(
  { client, pull, baseTip }: OpenedPullRequest,
  host: ReadingHost,
): Promise<Comparison> {
  const head = pull.head.sha;
  try {
    return await client.compare(baseTip, head);
  } catch (error) {
    if (!isGitHubError(error, 'not-found', 'rejected', 'unavailable')) throw error;
    const history = await host.openRepository(pull.repository.cloneUrl, 'history');
    await history.fetchCommits([baseTip, head]);
    const mergeBase = await history.git.textOrNull(['merge-base', baseTip, head]);
    if (mergeBase === null) throw error;
    const listed = await history.git.text(['rev-list', '--reverse', `${baseTip}..${head}`]);
    const ids = listed.split('\n').filter(Boolean).slice(0, MOST_COMMITS);
    const commits = [...(await readCommitObjects(history.git, ids))];
    return { mergeBase, commits: commits.map(([sha, { message }]) => ({ sha, message })) };
  }
}

export function blobUrlOf(pull: PullRequest): string {
  return `${pull.repository.webUrl}/blob`;
}

/**
 * The branch whose settings, personas and standards hold for a pull request. A base that is itself
 * waiting to be merged says only what its author wrote, so the search goes on to where that one is
 * bound. A protected branch, such as `develop` with a release under way, speaks for itself.
 */
async function findPolicyBranch(pull: PullRequest, branches: BranchClient): Promise<string> {
  const passed = new Set<string>();
  const { defaultBranch } = pull.repository;
  let branch = targetOf(pull);
  while (branch !== defaultBranch) {
    // Pull requests that are each other's base are bound nowhere.
    if (passed.has(branch)) return defaultBranch ?? branch;
    passed.add(branch);
    const targets = (await branches.pullRequestsFrom(branch)).map(targetOf);
    const next = targets.find((target) => target === defaultBranch) ?? targets.at(-1);
    if (next === undefined || (await branches.isProtected(branch))) break;
    branch = next;
  }
  return branch;
}

function targetOf(pull: PullRequest): string {
  return pull.stackBase ?? pull.base.ref;
}

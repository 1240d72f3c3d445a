import type { Change } from '../diff/change.js';
import { readChange } from '../diff/read-change.js';
import type { RemoteRepository } from '../git/remote-repository.js';
import { GitTree } from '../git/tree.js';
import type { PullRequest, PullRequestClient } from '../github/pull-request.js';
import type { ReadingHost } from './host.js';
import { readPolicy, type Policy } from './prepare-review.js';

/** A pull request at one head, with the policy at the tip of its base branch. */
export interface OpenedPullRequest {
  client: PullRequestClient;
  pull: PullRequest;
  remote: RemoteRepository;
  baseTip: string;
  policy: Policy;
}

export async function openPullRequest(
  pull: PullRequest,
  host: ReadingHost,
): Promise<OpenedPullRequest> {
  const remote = await host.openRepository(pull.repository.cloneUrl);
  // The API's `base.sha` is where the branch stood at the last push, which may be long ago.
  const baseTip = await remote.fetchBranch(pull.base.ref);
  const policy = {
    ...(await readPolicy(new GitTree(remote.git, baseTip), host.options)),
    trustedUrl: `${blobUrlOf(pull)}/${baseTip}`,
    tracker: { webUrl: pull.repository.webUrl, readIssue: host.readIssue },
  };
  return { client: host.pullRequest(pull.number), pull, remote, baseTip, policy };
}

export async function readPullRequestChange(
  { client, pull, remote, baseTip }: OpenedPullRequest,
  { repository }: ReadingHost,
): Promise<Change> {
  const head = pull.head.sha;
  const { mergeBase: base, commits } = await client.compare(baseTip, head);
  await remote.fetchCommits([base, head]);
  const labels = { subject: `${repository.owner}/${repository.repo}#${pull.number}`, base, head };
  return readChange(
    { git: remote.git, base, head, settings: baseTip, labels, commits },
    { title: pull.title, description: pull.description },
  );
}

export function blobUrlOf(pull: PullRequest): string {
  return `${pull.repository.webUrl}/blob`;
}

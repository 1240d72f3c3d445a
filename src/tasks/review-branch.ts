import { UsageError } from '../support/errors.js';
import { USE_PULL_REQUEST_TRIGGER, type BranchJob } from './branch-job.js';
import type { Host } from './host.js';
import { NOTHING_TO_DO, type Outcome } from './outcome.js';
import { reviewPullRequest } from './review-pull-request.js';

/** Answers for each open pull request of a branch. One that fails decides the outcome. */
export async function reviewBranch(
  { branch, owner, head }: BranchJob,
  host: Host,
): Promise<Outcome> {
  const pulls = await host.branches.pullRequestsFrom(branch, owner);
  if (pulls.length === 0) {
    throw new UsageError(
      `The branch ${branch} has no open pull request, so nothing was reviewed.`,
      USE_PULL_REQUEST_TRIGGER,
    );
  }
  let outcome = NOTHING_TO_DO;
  for (const { number } of pulls) {
    const job = { kind: 'pull-request', number, announced: { head }, keepsResult: true } as const;
    const next = await reviewPullRequest(job, host);
    if (outcome.gate?.state !== 'failed') outcome = next;
  }
  return outcome;
}

import { UsageError } from '../support/errors.js';
import { USE_PULL_REQUEST_TRIGGER, type BranchJob } from './branch-job.js';
import { runCommands } from './commands/run-commands.js';
import type { Host } from './host.js';
import type { Job, PlansJob } from './jobs.js';
import { NOTHING_TO_DO, type Outcome } from './outcome.js';
import { reviewMergeGroup } from './review-merge-group.js';
import { reviewPullRequest } from './review-pull-request.js';

/** The one door through which the App and the Action do their work. */
export async function runJob(job: Job | PlansJob | BranchJob, host: Host): Promise<Outcome> {
  switch (job.kind) {
    case 'pull-request':
      return reviewPullRequest(job, host);
    case 'branch':
      return reviewBranch(job, host);
    case 'merge-group':
      return reviewMergeGroup(job, host);
    case 'command':
      return runCommands(job, host);
    case 'plans':
      return (await import('./plans/update-dashboard.js')).updateDashboard(host);
  }
}

/** Answers for each open pull request of a branch. One that fails decides the outcome. */
async function reviewBranch({ branch, owner, head }: BranchJob, host: Host): Promise<Outcome> {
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

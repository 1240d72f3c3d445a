import { reviewBranch, type BranchJob } from './branch-job.js';
import { runCommands } from './commands/run-commands.js';
import type { Host } from './host.js';
import type { Job, PlansJob } from './jobs.js';
import type { Outcome } from './outcome.js';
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

import type { Host } from './host.js';
import type { Job } from './jobs.js';
import type { Outcome } from './outcome.js';
import { reviewMergeGroup } from './review-merge-group.js';
import { reviewPullRequest } from './review-pull-request.js';

/** The one door through which the App and the Action do their work. */
export function runJob(job: Job, host: Host): Promise<Outcome> {
  return job.kind === 'merge-group' ? reviewMergeGroup(job, host) : reviewPullRequest(job, host);
}

import { z } from 'zod';
import { unique } from '../support/collections.js';
import { jobFromId, readPayload, type Job } from '../tasks/jobs.js';
import type { AppHost } from './host.js';

const suiteEvent = z.object({
  action: z.string(),
  check_suite: z.object({
    head_sha: z.string(),
    app: z.object({ id: z.int() }),
    pull_requests: z.array(z.object({ number: z.int() })),
  }),
  repository: z.object({ clone_url: z.string() }),
});

/** A re-run of a whole suite names no job, and for a fork no pull request. Its earlier runs do. */
export async function jobsOfSuite(payload: unknown, host: AppHost): Promise<Job[]> {
  const {
    action,
    check_suite: suite,
    repository,
  } = readPayload(suiteEvent, 'check_suite', payload);
  if (action !== 'rerequested') return [];
  // Any workflow can make a run with our name, and an id that borrows another pull request's pass.
  const runs = await host.checkRuns(suite.head_sha, suite.app.id);
  const earlier = unique(runs.map((run) => run.external_id ?? '')).flatMap(
    (id) => jobFromId(id, suite.head_sha, repository.clone_url) ?? [],
  );
  if (earlier.length > 0) return earlier;
  return suite.pull_requests.map(({ number }) => ({ kind: 'pull-request', number }));
}

import { z } from 'zod';
import { unique } from '../support/collections.js';
import { jobFromId, readPayload, type Job } from '../tasks/jobs.js';
import type { AppHost } from './host.js';
import type { Work } from './store/order.js';

type Suite = Extract<Work, { kind: 'suite' }>;

const anyEvent = z.object({ action: z.string() });
const suiteEvent = z.object({
  check_suite: z.object({
    head_sha: z.string(),
    app: z.object({ id: z.int() }),
    pull_requests: z.array(z.object({ number: z.int() })),
  }),
  repository: z.object({ clone_url: z.string() }),
});

export function suiteOfEvent(payload: unknown): Suite | null {
  if (readPayload(anyEvent, 'check_suite', payload).action !== 'rerequested') return null;
  const event = readPayload(suiteEvent, 'check_suite', payload);
  const { head_sha: headSha, app, pull_requests: pulls } = event.check_suite;
  const numbers = pulls.map(({ number }) => number);
  return { kind: 'suite', headSha, appId: app.id, cloneUrl: event.repository.clone_url, numbers };
}

/** A re-run of a whole suite names no job, and for a fork no pull request. Its earlier runs do. */
export async function jobsOfSuite(suite: Suite, host: AppHost): Promise<Job[]> {
  // Any workflow can make a run with our name, and an id that borrows another pull request's pass.
  const runs = await host.checkRuns(suite.headSha, suite.appId);
  const earlier = unique(runs.map((run) => run.external_id ?? '')).flatMap(
    (id) => jobFromId(id, suite.headSha, suite.cloneUrl) ?? [],
  );
  if (earlier.length > 0) return earlier;
  return suite.numbers.map((number) => ({ kind: 'pull-request', number }));
}

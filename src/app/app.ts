import { homedir } from 'node:os';
import { join } from 'node:path';
import pLimit from 'p-limit';
import type { Probot } from 'probot';
import { z } from 'zod';
import { RepositoryCache } from '../git/remote-repository.js';
import { checkRunGate } from '../github/check-run-gate.js';
import { checkRunsOf } from '../github/check-runs.js';
import { connectGitHub, type GitHubConnection } from '../github/connection.js';
import { pullRequestClient } from '../github/pull-request-client.js';
import type { RepositoryName } from '../github/pull-request.js';
import { accessModels } from '../model/access.js';
import { unique } from '../support/collections.js';
import { readVariable } from '../support/environment.js';
import { messageOf, UsageError } from '../support/errors.js';
import type { Host } from '../tasks/host.js';
import {
  idOfJob,
  jobForEvent,
  jobFromId,
  readPayload,
  repositoryOfEvent,
  type Job,
} from '../tasks/jobs.js';
import { runJob } from '../tasks/run-job.js';

const JOBS_AT_ONCE = 4;
const NO_MODEL =
  'No model is named, so only the rules ran. The operator of this App should set CONCLAVE_MODEL, to "none" if rules are all that is wanted.';

const installationEvent = z.object({ installation: z.object({ id: z.int() }) });
const suiteEvent = z.object({
  check_suite: z.object({ head_sha: z.string() }),
  repository: z.object({ clone_url: z.string() }),
});

export async function conclaveApp(app: Probot): Promise<void> {
  if (readVariable(process.env, 'WEBHOOK_SECRET') === undefined) {
    throw new UsageError(
      'WEBHOOK_SECRET is not set.',
      "Set it to the secret in the App's settings.",
    );
  }
  const access = await accessModels(process.env, NO_MODEL);
  if (access.missing !== null) app.log.warn(access.missing);
  const data = readVariable(process.env, 'CONCLAVE_DATA_DIR') ?? join(homedir(), '.conclave');
  const cache = new RepositoryCache(join(data, 'git'), process.env);
  const octokit = await app.auth();
  const inTurn = serialiser();

  async function handle(name: string, payload: unknown): Promise<void> {
    const installationId = readPayload(installationEvent, name, payload).installation.id;
    const token = async (): Promise<string> =>
      z
        .object({ token: z.string() })
        .parse(await octokit.auth({ type: 'installation', installationId })).token;
    const connection = connectGitHub({ apiUrl: octokit.request.endpoint.DEFAULTS.baseUrl, token });
    const repository = repositoryOfEvent(name, payload);
    const host: Host = {
      repository,
      options: { access },
      pullRequest: (number) => pullRequestClient(connection, repository, number),
      openRepository: (url) => cache.open({ url, token }),
      gate: (sha, jobId) => checkRunGate(connection, repository, sha, jobId),
      warn: (message) => {
        app.log.warn(message);
      },
    };
    for (const job of await jobsFor(name, payload, connection, repository)) {
      const key = `${repository.owner}/${repository.repo}/${idOfJob(job)}`;
      await inTurn(key, () => runJob(job, host));
    }
  }

  app.on(['pull_request', 'merge_group', 'check_run', 'check_suite.rerequested'], (context) => {
    // GitHub wants its answer within ten seconds, so the work is not awaited.
    handle(context.name, context.payload).catch((error: unknown) => {
      app.log.error(messageOf(error));
    });
  });
}

/** A re-run of a whole suite names no job, but the suite's earlier runs do. */
async function jobsFor(
  name: string,
  payload: unknown,
  connection: GitHubConnection,
  repository: RepositoryName,
): Promise<Job[]> {
  if (name !== 'check_suite') return [jobForEvent(name, payload) ?? []].flat();
  const event = readPayload(suiteEvent, name, payload);
  const sha = event.check_suite.head_sha;
  const runs = await checkRunsOf(connection, repository, sha, '').list();
  return unique(runs.map((run) => run.external_id ?? '')).flatMap(
    (id) => jobFromId(id, sha, event.repository.clone_url) ?? [],
  );
}

/** Runs work with the same key one after another, and a few keys at once. */
function serialiser(): (key: string, work: () => Promise<unknown>) => Promise<void> {
  const limit = pLimit(JOBS_AT_ONCE);
  const tails = new Map<string, Promise<unknown>>();
  return async (key, work) => {
    const start = (): Promise<unknown> => limit(work);
    const turn = (tails.get(key) ?? Promise.resolve()).then(start, start);
    tails.set(key, turn);
    try {
      await turn;
    } finally {
      if (tails.get(key) === turn) tails.delete(key);
    }
  };
}

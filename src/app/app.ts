import { homedir } from 'node:os';
import { join } from 'node:path';
import type { Probot } from 'probot';
import { z } from 'zod';
import { RepositoryCache } from '../git/remote-repository.js';
import { accessModels } from '../model/access.js';
import { plainText } from '../report/text/plain-text.js';
import { readVariable } from '../support/environment.js';
import { messageOf, UsageError } from '../support/errors.js';
import { acknowledge } from '../tasks/commands/acknowledge.js';
import { jobForEvent, readPayload, repositoryOfEvent, type Job } from '../tasks/jobs.js';
import { runJob } from '../tasks/run-job.js';
import { appHost, type AppHost } from './host.js';
import { installationTokens } from './installation-tokens.js';
import type { JobQueue } from './job-queue.js';
import { jobsOfSuite } from './suite-jobs.js';

const NO_MODEL =
  'No model is named, so only the rules ran. The operator of this App should set CONCLAVE_MODEL, to "none" if rules are all that is wanted.';

const installationEvent = z.object({ installation: z.object({ id: z.int() }) });

type Log = Probot['log'];
type HostFactory = (name: string, payload: unknown, log: Log) => AppHost;

/** Turns the App's webhooks into jobs. Aborting `signal` ends them, each with a failed check. */
export async function listen(app: Probot, queue: JobQueue, signal: AbortSignal): Promise<void> {
  if (readVariable(process.env, 'WEBHOOK_SECRET') === undefined) {
    // Probot would fall back on a secret that everybody knows.
    throw new UsageError(
      'WEBHOOK_SECRET is not set.',
      "Set it to the secret in the App's settings.",
    );
  }
  const hostFor = await hostFactory(app, signal);

  async function handle(name: string, payload: unknown, log: Log): Promise<void> {
    const host = (): AppHost => hostFor(name, payload, log);
    const jobs =
      name === 'check_suite'
        ? await jobsOfSuite(payload, host())
        : [jobForEvent(name, payload) ?? []].flat();
    await Promise.all(jobs.map((job) => enqueue(job, host(), queue, log)));
  }

  app.onAny(({ id, name, payload }) => {
    const log = app.log.child({ delivery: id });
    // GitHub wants its answer within ten seconds, so the work is not awaited.
    void handle(name, payload, log)
      .catch((error: unknown) => {
        log.error(plainText(messageOf(error)));
      })
      .then(() => {
        log.debug('Delivery handled');
      });
  });
}

async function hostFactory(app: Probot, signal: AbortSignal): Promise<HostFactory> {
  const access = await accessModels(process.env, NO_MODEL);
  if (access.missing !== null) app.log.warn(access.missing);
  const data = readVariable(process.env, 'CONCLAVE_DATA_DIR') ?? join(homedir(), '.conclave');
  const cache = new RepositoryCache(join(data, 'git'), process.env);
  const octokit = await app.auth();
  const apiUrl = octokit.request.endpoint.DEFAULTS.baseUrl;
  const tokenOf = installationTokens(octokit);
  return (name, payload, log) => {
    const installationId = readPayload(installationEvent, name, payload).installation.id;
    return appHost({
      api: { apiUrl, token: () => tokenOf(installationId) },
      repository: repositoryOfEvent(name, payload),
      cache,
      options: { access, signal },
      warn: (message) => {
        log.warn(plainText(message));
      },
    });
  };
}

/** A job takes its place in the queue at once, or two commands could swap while GitHub answers. */
function enqueue(job: Job, host: AppHost, queue: JobQueue, log: Log): Promise<void> {
  // The reaction does not wait its turn. The job acknowledges again, and reports any failure.
  const acknowledged = job.kind === 'command' ? acknowledge(job, host).catch(() => false) : null;
  const { owner, repo } = host.repository;
  const name = `${owner}/${repo}${job.kind === 'merge-group' ? `@${job.headSha}` : `#${job.number}`}`;
  const work = async (): Promise<void> => {
    await acknowledged;
    const { gate } = await runJob(job, host);
    log.info(`${name}: ${plainText(gate?.title ?? 'The gate is unchanged')}`);
  };
  return queue.add(name, work, job.kind !== 'command');
}

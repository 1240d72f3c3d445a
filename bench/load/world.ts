import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  appVariables,
  createPostgresDatabase,
  SECRET,
  seededFolder,
  watchApp,
} from '../../test/support/app-process.js';
import { FakeGitHub } from '../../test/support/github/fake-github.js';
import { deliver, pullRequestPayload } from '../../test/support/github/payloads.js';
import type { FakePullRequest } from '../../test/support/github/pull-request.js';
import { panel } from '../../test/support/panel-script.js';
import type { Variables } from '../../test/support/product.js';
import { temporaryFolder } from '../../test/support/repository.js';
import { averageFinding } from '../../test/support/sample-change.js';
import { startScriptedModel, type Script } from '../../test/support/scripted-model.js';
import { BLOCKING_MARK, repositoryWithBranches } from './branches.js';

/** The fake has one repository, which the App is told of under this many ids. */
const REPOSITORIES = 20;
const STALLED_SECONDS = 300;

export type Backend = 'embedded' | 'PostgreSQL';
export type App = ReturnType<typeof watchApp>;
export type World = Awaited<ReturnType<typeof startWorld>>;

interface WorldOptions {
  backend: Backend;
  pullRequests: number;
  script?: Script;
  delayMs?: number;
}

export const findsTheDefect: Script = panel({
  correctness: ({ text }) =>
    text.includes('total / values.length')
      ? [averageFinding({ severity: text.includes(BLOCKING_MARK) ? 'P0' : 'P1' })]
      : [],
});

export const scaled = (count: number, scale: number, least = 4) =>
  Math.max(least, Math.round(count * scale));

/** Runs `work` with a fake GitHub, a scripted model and a database, and then ends them all. */
export async function inWorld<Value>(
  options: WorldOptions,
  work: (world: World) => Promise<Value>,
) {
  const world = await startWorld(options);
  return work(world).finally(world.close);
}

async function startWorld({ backend, pullRequests, script, delayMs }: WorldOptions) {
  const github = await FakeGitHub.start({ repository: repositoryWithBranches(pullRequests) });
  const model = await startScriptedModel(script ?? findsTheDefect, { delayMs });
  for (let number = 1; number <= pullRequests; number++) {
    github.openPullRequest({ head: `change-${number}` });
  }
  const storage =
    backend === 'embedded'
      ? { CONCLAVE_DATA_DIR: await seededFolder() }
      : { CONCLAVE_DATA_DIR: temporaryFolder(), DATABASE_URL: createPostgresDatabase() };
  const apps: App[] = [];
  return {
    github,
    model,
    async startApp(variables: Variables = {}) {
      const usual = { ...(await appVariables(github, model)), LOG_LEVEL: 'info' };
      const app = watchApp({ ...usual, ...storage, ...variables });
      apps.push(app);
      await app.logged(/Listening on/);
      return app;
    },
    payloadOf: (pullRequest: FakePullRequest, action = 'opened') =>
      pullRequestPayload(github, pullRequest, action, {
        repository: { id: 1 + (pullRequest.number % REPOSITORIES) },
      }),
    async close() {
      await Promise.all(apps.map((app) => app.kill()));
      await Promise.all([github.close(), model.close()]);
      if (github.unexpected.length > 0) throw new Error(`Unexpected: ${github.unexpected[0]}`);
    },
  };
}

export async function post(app: App, payload: unknown, id: string = randomUUID()) {
  const answer = await deliver(app.webhookUrl, SECRET, 'pull_request', payload, id);
  const text = await answer.text();
  if (answer.status !== 200) throw new Error(`The App answered ${answer.status}: ${text}`);
}

/** Gives the sum of a metric over its labels. */
export async function readMetrics(app: App) {
  const { status, text } = await app.get('/metrics');
  if (status !== 200) throw new Error(`No metrics: ${text}`);
  return (name: string) =>
    [...text.matchAll(new RegExp(`^${name}(?:{.*})? (.+)$`, 'gm'))].reduce(
      (sum, [, value]) => sum + Number(value),
      0,
    );
}

type Metric = Awaited<ReturnType<typeof readMetrics>>;

export async function untilIdle(app: App, onLook?: (metric: Metric) => unknown) {
  let [fewest, since] = [Infinity, Date.now()];
  for (;;) {
    const metric = await readMetrics(app);
    await onLook?.(metric);
    const jobs = metric('conclave_queue_jobs');
    if (jobs === 0) return metric;
    if (jobs < fewest) [fewest, since] = [jobs, Date.now()];
    if (Date.now() - since > STALLED_SECONDS * 1000) throw new Error(`${jobs} jobs are stuck.`);
    await sleep(250);
  }
}

/** A figure from reviews that did not happen would flatter. */
export function checkAllReviewed({ github }: World) {
  const missed = github.pullRequests.filter(({ threads }) => threads.length !== 1);
  if (missed.length > 0) throw new Error(`#${missed[0]!.number} did not get its one comment.`);
}

import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SECRET } from '../../test/support/app-process.js';
import type { Script } from '../../test/support/scripted-model.js';
import { figure, percentile } from '../section.js';
import { shouldBlock } from './branches.js';
import { findsTheDefect, inWorld, post, scaled, untilIdle, type App, type World } from './world.js';

const PER_SECOND = 100;
/** Reviews before the burst. The first ones of a process load its grammars and compile its code. */
const WARM_UP = 4;
const FAILING_SHARE = 0.05;
const SECONDS_BETWEEN_KILLS = 8;

/** Five deliveries for each pull request, in any order: opened twice, and its push three times. */
function planDeliveries({ github, payloadOf }: World) {
  const deliveries = github.pullRequests.slice(WARM_UP).flatMap((pullRequest) => {
    const { head, headSha: first, number } = pullRequest;
    const second = github.history.resolve(`later-${number}`)!;
    const file = join(github.repository.path, '.git/refs/heads', head);
    const deliveryOf = (action: string) => ({
      id: randomUUID(),
      body: JSON.stringify(payloadOf(pullRequest, action)),
    });
    const opened = deliveryOf('opened');
    writeFileSync(file, `${second}\n`);
    const pushed = { ...deliveryOf('synchronize'), push: { file, sha: second } };
    writeFileSync(file, `${first}\n`);
    return [opened, opened, pushed, pushed, pushed];
  });
  return deliveries
    .map((delivery) => ({ ...delivery, place: Math.random() }))
    .sort((one, other) => one.place - other.place);
}

async function warmUp({ github, payloadOf }: World, app: App) {
  for (const each of github.pullRequests.slice(0, WARM_UP)) await post(app, payloadOf(each));
  await untilIdle(app);
}

async function send(deliveries: ReturnType<typeof planDeliveries>, app: App, label: string) {
  const sender = fork(new URL('sender.js', import.meta.url), { execArgv: [], env: {} });
  sender.send({ url: app.webhookUrl, secret: SECRET, perSecond: PER_SECOND, deliveries });
  const [milliseconds] = await once(sender, 'message');
  const name = `${deliveries.length} deliveries, ${label}`;
  figure(`${name}, median milliseconds`, percentile(milliseconds, 0.5));
  figure(`${name}, p99 milliseconds`, percentile(milliseconds, 0.99), { most: 100 });
}

export function burst(scale: number) {
  const options = { backend: 'embedded', pullRequests: scaled(200, scale) + WARM_UP } as const;
  return inWorld(options, async (world) => {
    const deliveries = planDeliveries(world);
    const app = await world.startApp();
    await warmUp(world, app);
    await send(deliveries, app, 'embedded');
    figure('Reviews begun meanwhile', world.github.checkRuns.length - WARM_UP, { least: 1 });
  });
}

export function chaos(scale: number) {
  const fails = () => Math.random() < FAILING_SHARE;
  const script: Script = (request) => (fails() ? { status: 503 } : findsTheDefect(request));
  const pullRequests = scaled(200, scale) + WARM_UP;
  const options = { backend: 'PostgreSQL', pullRequests, script } as const;
  return inWorld(options, async (world) => {
    const deliveries = planDeliveries(world);
    // Half of GitHub's failures come after it has done what was asked.
    for (const afterStoring of [true, false]) {
      const fault = { status: 502, afterStoring, times: Infinity };
      world.github.intercept(() => Math.random() < FAILING_SHARE / 2, fault);
    }
    const receiver = await world.startApp({ CONCLAVE_ROLE: 'receiver' });
    const startWorker = () => world.startApp({ CONCLAVE_ROLE: 'worker' });
    const workers = await Promise.all([startWorker(), startWorker()]);
    await warmUp(world, receiver);
    await send(deliveries, receiver, 'PostgreSQL');

    let [kills, killAt] = [0, 0];
    await untilIdle(receiver, async (metric) => {
      const isBusy = metric('conclave_queue_jobs') > pullRequests / 4;
      if (!isBusy || Date.now() < killAt || kills >= scaled(8, scale, 1)) return;
      const index = Math.floor(Math.random() * workers.length);
      await workers[index]!.kill();
      workers[index] = await startWorker();
      [kills, killAt] = [kills + 1, Date.now() + Math.random() * 2000 * SECONDS_BETWEEN_KILLS];
    });
    figure('Workers killed', kills, { least: 1 });
    judge(world);
  });
}

function judge({ github }: World) {
  const results = github.pullRequests.map(({ number, headSha, comments, reviewComments }) => {
    const runs = github.checkRuns.filter((run) => run.head_sha === headSha);
    const isRight = ({ conclusion, output }: (typeof runs)[number]) =>
      conclusion === (shouldBlock(number) ? 'failure' : 'success') &&
      /^(Not ready|Ready with fixes)/.test(output?.title ?? '');
    const isSaid = reviewComments.length > 0 && comments[0]?.body.includes(headSha.slice(0, 7));
    return {
      isWrong: runs.length === 0 || !runs.every(isRight) || !isSaid,
      hasTwin: runs.length > 1,
      isRepeated: comments.length > 1 || reviewComments.length > 1,
    };
  });
  const count = (flaw: keyof (typeof results)[number]) =>
    results.filter((each) => each[flaw]).length;
  const unfinished = github.checkRuns.filter(({ status }) => status !== 'completed');
  figure(
    'Requests that GitHub failed',
    github.requests.filter(({ status }) => status === 502).length,
  );
  figure('Heads with a wrong result, or none', count('isWrong'), { most: 0 });
  figure('Heads with a second check run', count('hasTwin'), { most: 0 });
  figure('Pull requests with a repeated comment', count('isRepeated'), { most: 0 });
  figure('Check runs left unfinished', unfinished.length, { most: 0 });
}

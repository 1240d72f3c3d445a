import { randomUUID } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterAll, beforeAll, beforeEach, describe, expect, it, jest } from '@jest/globals';
import { readAppSettings } from '../../src/app/settings.js';
import { openDatabase, tidy, type Database } from '../../src/app/store/database.js';
import { JobQueue, type Claim } from '../../src/app/store/job-queue.js';
import { readOrder, type Order, type Work } from '../../src/app/store/order.js';
import { recordsIn } from '../../src/app/store/records.js';
import { Attempt } from '../../src/app/work/attempt.js';
import { checkpointedModel } from '../../src/app/work/checkpointed-model.js';
import { checkpointsOf } from '../../src/app/work/checkpoints.js';
import { RepositoryCache } from '../../src/git/remote-repository.js';
import { accessModels } from '../../src/model/access.js';
import { jobForEvent } from '../../src/tasks/jobs.js';
import { createPostgresDatabase, POSTGRES_URL, seededFolder } from '../support/app-process.js';
import { CLEAN_ENVIRONMENT } from '../support/repository.js';
import { afterTest, startScenario, type Scenario } from '../support/scenario.js';

const review = (number: number): Work => ({ kind: 'pull-request', number });
const command = (number: number, body: string): Work => ({
  kind: 'command',
  number,
  headSha: null,
  comment: { id: 1, author: 'maintainer', body, createdAt: '', threadStart: null },
});
const orderOf = (work: Work, installation = 1): Order => ({
  delivery: randomUUID(),
  installation,
  repository: { id: installation, owner: 'example', repo: 'project' },
  work,
});
const fail = (error: unknown) => {
  throw error;
};

describe.each(['PGlite', ...(POSTGRES_URL ? ['PostgreSQL'] : [])])('the queue on %s', (name) => {
  let database: Database;
  let queue: JobQueue;
  const claim = async () => (await queue.claim())!;
  const workOf = (each: Claim) => readOrder(each.data).work;
  async function add(works: Work[], installation?: number) {
    await Promise.all(works.map((work) => queue.add(orderOf(work, installation))));
  }

  beforeAll(async () => {
    const databaseUrl = name === 'PGlite' ? null : createPostgresDatabase();
    database = await openDatabase({ databaseUrl, dataFolder: await seededFolder() }, fail);
  });
  beforeEach(async () => {
    await database.query('DELETE FROM pgboss.job; DELETE FROM conclave.checkpoint');
    queue = await JobQueue.open(database);
  });
  afterAll(() => database.close());

  it('gives a pull request to one claimant at a time, while others go on', async () => {
    await add([review(1), command(1, '/review'), review(2)]);
    const claims = await Promise.all([1, 2, 3, 4].map(claim));
    const taken = [...claims, await claim(), await claim()].filter(Boolean).map(workOf);
    expect(taken).toHaveLength(2);
    expect(taken).toEqual(expect.arrayContaining([review(1), review(2)]));
    expect(await queue.depth()).toMatchObject({ waiting: 1, running: 2 });
  });

  it('folds a burst of pushes into one review, and keeps every command in its place', async () => {
    const commands = [command(1, '/review pause \0\ud800'), command(1, '/review')];
    await add([review(1), review(1), review(1), ...commands, review(1), review(1)]);
    const ran: Work[] = [];
    for (let next = await claim(); next; next = await claim()) {
      ran.push(workOf(next));
      if (workOf(next).kind === 'pull-request') await queue.absorbReviews(next);
      await queue.finish(next);
    }
    expect(ran).toEqual([review(1), ...commands, review(1)]);
  });

  it('takes a re-run that it folds into a push as a reason to review a head again', async () => {
    const records = recordsIn(database);
    const lanes: unknown[] = [];
    for (const isNews of [true, false]) {
      await queue.add({ ...orderOf(review(1)), isNews: true });
      await queue.add({ ...orderOf(review(1)), isNews });
      const job = await claim();
      await records.writeReviewed(job.lane, 'head');
      await queue.absorbReviews(job);
      lanes.push(await records.readReviewed(job.lane));
      await queue.finish(job);
    }
    expect(lanes).toEqual(['head', undefined]);
  });

  it('drops a repeated delivery, unless its job was given up', async () => {
    const order = orderOf(review(1));
    expect(await Promise.all([order, order].map(queue.add))).toEqual([true, false]);
    await queue.abandon(await claim());
    expect(await queue.add(order)).toBe(true);
    await queue.finish(await claim());
    await tidy(database);
    const batch = [orderOf(review(2)), order, orderOf(review(3))];
    expect(await Promise.all(batch.map(queue.add))).toEqual([true, false, true]);
  });

  it('serves installations in turn, whatever the backlog of one', async () => {
    await add([1, 2, 3, 4].map(review), 1);
    await add([1, 2].map(review), 2);
    const served: number[] = [];
    for (let next = await claim(); next; next = await claim()) {
      served.push(readOrder(next.data).installation);
      await queue.finish(next);
    }
    expect(served).toEqual([1, 2, 1, 2, 1, 1]);
  });

  it('keeps a spare place for an installation that has nothing running', async () => {
    await add([1, 2].map(review), 1);
    await claim();
    expect(await queue.claim({ isForIdleOnly: true })).toBeNull();
    await add([review(3)], 2);
    expect(workOf((await queue.claim({ isForIdleOnly: true }))!)).toEqual(review(3));
  });

  async function attemptsAt({ github, model, cacheFolder }: Scenario, work: Work) {
    const ignore = async () => {};
    const main = {
      ...recordsIn(database),
      tokenOf: async () => github.issueAppToken(),
      ownLogin: async () => github.app.login,
      countTokens: ignore,
      warn: ignore,
    };
    const settings = readAppSettings({ WEBHOOK_SECRET: 'secret' });
    const access = await accessModels(model.environment, null);
    const id = randomUUID();
    return (attempt: number) =>
      new Attempt(
        { id, attempt, order: orderOf(work) },
        { main, settings, access, apiUrl: github.apiUrl },
        new RepositoryCache(cacheFolder, CLEAN_ENVIRONMENT),
      ).run();
  }

  it('runs a command when GitHub is back, however many attempts that took', async () => {
    const scenario = await startScenario();
    const { event, payload } = scenario.comment('/review help');
    const attempt = await attemptsAt(scenario, jobForEvent(event, payload)!);
    let isDown = true;
    const fault = { status: 429, headers: { 'retry-after': '3600' }, times: Infinity };
    scenario.github.intercept(() => isDown, fault);
    expect([await attempt(5), await attempt(6)]).toMatchObject(
      Array(2).fill({ outcome: 'retried' }),
    );
    isDown = false;
    expect(await attempt(7)).toMatchObject({ outcome: 'done' });
    expect(scenario.replies).toEqual([expect.stringContaining('/review dismiss')]);
  });

  it('holds on to a failed job until GitHub is back to be told', async () => {
    const scenario = await startScenario();
    const { github } = scenario;
    const attempt = await attemptsAt(scenario, review(1));
    github.intercept('pulls.get', { status: 429, headers: { 'retry-after': '3600' } });
    expect([(await attempt(20)).outcome, (await attempt(20)).outcome]).toEqual([
      'retried',
      'failed',
    ]);
    expect(github.checkRuns).toMatchObject([{ conclusion: 'failure' }]);
  });

  it('keeps one check run when a worker dies just after concluding it', async () => {
    const scenario = await startScenario();
    const attempt = await attemptsAt(scenario, review(1));
    await attempt(1);
    expect(await attempt(2)).toMatchObject({ outcome: 'passed' });
    expect(scenario.github.checkRuns).toMatchObject([{ conclusion: 'success' }]);
    // Another job, such as a re-run, shows that it is at work.
    await (
      await attemptsAt(scenario, review(1))
    )(1);
    expect(scenario.github.checkRuns).toHaveLength(2);
  });

  it('counts a failure but not a shutdown, and lets no failed job hold up its lane', async () => {
    await add([review(1)]);
    await queue.release(await claim());
    const first = await claim();
    await queue.postpone(first, 3600);
    expect(await claim()).toBeNull();
    await add([command(1, '/review override')]);
    const second = await claim();
    expect([first.attempt, second.attempt, second.id]).toEqual([1, 2, first.id]);
    await queue.abandon(second);
    expect(workOf(await claim()).kind).toBe('command');
  });

  it("hands a silent worker's job to another, and no longer listens to the first", async () => {
    await add([review(1)]);
    const lost = await claim();
    await database.query(`
      UPDATE pgboss.job SET heartbeat_on = now() - interval '21 seconds';
      UPDATE pgboss.queue SET monitor_on = NULL, monitor_claim_on = NULL`);
    await database.boss.supervise();
    const resumed = await claim();
    await queue.finish(lost);
    expect([await queue.renew(lost), await queue.renew(resumed)]).toEqual([false, true]);
  });

  it('never lets claims at once pass a daily limit', async () => {
    const { spend } = recordsIn(database);
    const granted = await Promise.all([1, 2, 3, 4].map(() => spend('one', '2030-01-01', 40, 100)));
    expect(granted.filter(Boolean)).toHaveLength(2);
    expect(await spend('two', '2030-01-01', 101, 100)).toBe(false);
    expect(await spend('one', '2030-01-02', 100, 100)).toBe(true);
  });

  it('replays checkpoints across midnight, and deletes them with their job', async () => {
    await add([review(1)]);
    const job = await claim();
    const checkpoints = checkpointsOf(job.id, recordsIn(database), fail);
    const scenario = await startScenario();
    const access = await accessModels(scenario.model.environment, null);
    const model = checkpointedModel(access.models!.review, checkpoints);
    const models = { ...access.models!, review: model };
    async function callsOn(day: string) {
      const clock = jest.spyOn(Date.prototype, 'toISOString').mockReturnValue(`${day}T00:00:00Z`);
      afterTest(() => clock.mockRestore());
      scenario.pullRequest.comments = [];
      await scenario.review('opened', { access: { ...access, models } });
      return scenario.model.requests.splice(0);
    }
    expect((await callsOn('2030-01-01'))[0]!.text).toContain('2030-01-01');
    expect(await callsOn('2030-01-02')).toEqual([]);
    await database.query(`UPDATE conclave.checkpoint SET value = '{"version":1,"value":{}}'`);
    expect(await callsOn('2030-01-02')).not.toEqual([]);
    await queue.finish(job);
    expect(await database.query('SELECT 1 FROM conclave.checkpoint')).toEqual([]);
  });
});

it('stores a webhook ahead of the statements that wait for an embedded queue', async () => {
  const database = await openDatabase(
    { databaseUrl: null, dataFolder: await seededFolder() },
    fail,
  );
  afterTest(() => database.close());
  const queue = await JobQueue.open(database);
  const looks = Array.from({ length: 50 }, () => queue.depth());
  // A webhook arrives through the event loop.
  await nextTurn();
  await queue.add(orderOf(review(1)));
  expect((await Promise.all(looks)).at(-1)).toMatchObject({ waiting: 1 });
});

it('refuses the database of a later release', async () => {
  const settings = { databaseUrl: null, dataFolder: await seededFolder() };
  const database = await openDatabase(settings, fail);
  await database.query('UPDATE conclave.format SET version = 2');
  await database.close();
  await expect(openDatabase(settings, fail)).rejects.toThrow('Run the newer Conclave');
});

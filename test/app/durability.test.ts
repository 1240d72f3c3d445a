import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, jest } from '@jest/globals';
import {
  createPostgresDatabase,
  expireLocks,
  POSTGRES_URL,
  SECRET,
} from '../support/app-process.js';
import { appEnvironment, startApp } from '../support/app-server.js';
import { deliver } from '../support/github/payloads.js';
import { deliveriesOf } from '../support/github/routes/deliveries.js';
import { conclave } from '../support/product.js';
import { temporaryFolder } from '../support/repository.js';
import { averageFinding } from '../support/sample-change.js';
import { silence, startScenario, type Scenario } from '../support/scenario.js';

jest.setTimeout(180_000);

const correctness = [averageFinding()];

async function until(condition: () => unknown) {
  while (!(await condition())) await sleep(50);
}

/** Holds the model's answers to one kind of question until `release` is called. */
function hold(answer: unknown) {
  const { reached, opinion } = silence();
  let release = () => {};
  const released = new Promise<void>((resolve) => (release = resolve));
  return { reached, release, opinion: async () => (opinion(), await released, answer) };
}

/** Adds to GitHub's list of deliveries, and tells which were asked for again. */
function deliveryLog({ github }: Scenario) {
  const asked: string[] = [];
  const attempt = (guid: string, status_code: number, hoursAgo = 0) =>
    deliveriesOf(github).push({
      id: String(2n ** 62n + BigInt(deliveriesOf(github).length)),
      guid,
      status_code,
      redelivery: false,
      delivered_at: new Date(Date.now() - hoursAgo * 3_600_000).toISOString(),
      onRedeliver: () => asked.push(guid),
    });
  return { asked, attempt };
}

const callsFor = ({ model }: Scenario, schema: string) =>
  model.requests.filter(({ schemaName }) => schemaName === schema).length;
const conclusions = ({ github }: Scenario) => github.checkRuns.map((run) => run.conclusion ?? null);

describe('the App, interrupted', () => {
  it('keeps a review through kill -9 and SIGTERM, and pays for each answer once', async () => {
    const scenario = await startScenario({ opinions: { correctness, verdict: { hang: true } } });
    const { asked, attempt } = deliveryLog(scenario);
    attempt('unreachable', 502, 2);
    const first = await startApp(scenario);
    const { id } = await first.post('pull_request', scenario.payload());
    await until(() => callsFor(scenario, 'verdict') === 1);
    const panelCalls = callsFor(scenario, 'findings');
    await first.kill();
    expireLocks(first.dataFolder);

    // Two attempts are enough only if the shutdown is not counted as one.
    const again = { CONCLAVE_DATA_DIR: first.dataFolder, CONCLAVE_ATTEMPTS: '2' };
    const second = await startApp(scenario, { ...again, CONCLAVE_GRACE_SECONDS: '0' });
    await until(() => callsFor(scenario, 'verdict') === 2);
    second.child.kill('SIGTERM');
    expect([await second.exited, conclusions(scenario)]).toEqual([0, [null]]);

    // A webhook that has still not got through is not forgotten.
    expect(asked).toEqual(['unreachable', 'unreachable']);

    scenario.opinions = { correctness };
    const third = await startApp(scenario, again);
    await third.logged(new RegExp(`${id}.*Delivery handled`));
    expect(conclusions(scenario)).toEqual(['success']);
    expect(scenario.anchors).toEqual(['src/average.js:3']);
    expect(callsFor(scenario, 'findings')).toBe(panelCalls);
    expect((await third.post('pull_request', scenario.payload(), SECRET, id)).text).toBe(
      'repeated',
    );
  });

  it('stops a review for a newer push only, and a command for nothing', async () => {
    const { reached, opinion } = silence();
    const scenario = await startScenario({ opinions: { '*': opinion } });
    const app = await startApp(scenario, { CONCLAVE_GRACE_SECONDS: '0' });
    const second = appEnvironment(scenario, { CONCLAVE_DATA_DIR: app.dataFolder }).then(
      (environment) => conclave(['serve'], { environment }),
    );
    const looks = () => scenario.github.requestsTo('pulls.get').length;
    const [oldHead, oldEvent] = [scenario.pullRequest.headSha, scenario.payload()];
    await app.post('pull_request', oldEvent);
    await reached;
    const looksBefore = looks();
    await app.post('pull_request', oldEvent);
    await until(() => looks() > looksBefore);
    await sleep(300);
    expect(conclusions(scenario)).toEqual([null]);

    scenario.opinions = {};
    for (const text of ['one', 'two']) scenario.push({ 'src/later.js': `run('${text}');\n` });
    await app.send('pull_request', scenario.payload('synchronize'));
    expect(conclusions(scenario)).toEqual(['failure', 'success']);
    expect(scenario.gate(oldHead)?.title).toContain('moved on');
    await app.send('pull_request', oldEvent);
    expect(conclusions(scenario)).toEqual(['failure', 'success']);

    const held = hold([]);
    scenario.opinions = { '*': held.opinion };
    const { event, payload } = scenario.comment('/review full');
    await app.post(event, payload);
    await held.reached;
    expect(await second).toMatchObject({ code: 2, stderr: expect.stringContaining('Another') });
    app.child.kill('SIGINT');
    await app.logged(/Stopping/);
    expect((await app.get('/readyz')).status).toBe(503);
    expect((await app.post('pull_request', scenario.payload())).text).toBe('queued');
    await sleep(600);
    held.release();
    expect(await app.exited).toBe(0);
    expect(conclusions(scenario)).toEqual(['failure', 'success', 'success']);
  });

  it('fails the check of a job that keeps failing, says why, and goes on', async () => {
    const scenario = await startScenario();
    const app = await startApp(scenario, { CONCLAVE_ATTEMPTS: '2' });
    scenario.github.intercept('git', { status: 400, times: 2 });
    await app.send('pull_request', scenario.payload());
    expect(conclusions(scenario)).toEqual(['failure']);
    expect(scenario.gate()?.title).toMatch(/^Not reviewed: git could not fetch/);

    scenario.github.intercept('git', { status: 400 });
    await app.send('pull_request', scenario.payload());
    expect(conclusions(scenario)).toEqual(['failure', 'success']);

    const { text } = await app.get('/metrics');
    expect(text).toContain('conclave_jobs_total{kind="pull-request",outcome="retried"} 2');
    expect(text).toContain('conclave_queue_jobs{state="waiting"} 0');
    expect(text).toMatch(/conclave_tokens_total{type="input"} [1-9]/);
    expect(text).not.toMatch(/example|project/);

    const { reached, opinion } = silence();
    scenario.opinions = { '*': opinion };
    scenario.push({ 'src/later.js': 'run();\n' });
    const { id } = await app.post('pull_request', scenario.payload('synchronize'));
    await reached;
    await app.kill();
    expireLocks(app.dataFolder);
    const again = { CONCLAVE_DATA_DIR: app.dataFolder, CONCLAVE_ATTEMPTS: '1' };
    await (await startApp(scenario, again)).logged(new RegExp(`${id}.*Delivery handled`));
    expect(conclusions(scenario)).toEqual(['failure', 'success', 'failure']);
    expect(scenario.gate()?.title).toContain('The worker died');
  });

  it('asks again for what it missed, and keeps to the limits of its operator', async () => {
    const scenario = await startScenario();
    const { github } = scenario;
    const { asked, attempt } = deliveryLog(scenario);
    attempt('expired', 502, 73);
    attempt('missed', 0, 2);
    attempt('mended', 502, 1);
    for (let count = 0; count < 120; count++) attempt(count ? `fine-${count}` : 'mended', 200);
    attempt('missed later', 503);
    const limits = { CONCLAVE_ALLOWED_ACCOUNTS: 'other, Example', CONCLAVE_DAILY_TOKENS: '10' };
    const app = await startApp(scenario, limits);
    expect(asked).toEqual(['missed', 'missed later']);

    const stranger = scenario.payload('opened', { repository: { owner: { login: 'stranger' } } });
    expect((await app.post('pull_request', stranger)).text).toBe('not-allowed');
    await app.send('pull_request', scenario.payload());
    expect([conclusions(scenario), scenario.model.requests]).toEqual([['failure'], []]);
    expect(scenario.summary).toContain('daily limit of 10 tokens');

    const quoting = { action: 'created', comment: { diff_hunk: 'private source' } };
    for (const secret of [SECRET, 'wrong']) {
      const answer = await deliver(app.webhookUrl, secret, 'issue_comment', quoting);
      expect(answer.status).toBe(400);
    }
    expect(app.log()).not.toMatch(/private source|values\.length|webhook-secret|model-key|sha256=/);

    const cached = () => readdirSync(join(app.dataFolder, 'git/1'));
    expect(cached()).toHaveLength(1);
    const installation = { id: github.app.installationId };
    await app.send('installation', { action: 'deleted', installation });
    await until(() => cached().length === 0);
  });

  (POSTGRES_URL ? it : it.skip)(
    "on PostgreSQL, gives a killed worker's review to another",
    async () => {
      const scenario = await startScenario({ opinions: { correctness, verdict: { hang: true } } });
      const shared = {
        DATABASE_URL: createPostgresDatabase(),
        CONCLAVE_DATA_DIR: temporaryFolder(),
      };
      const start = (role: string) => startApp(scenario, { ...shared, CONCLAVE_ROLE: role });
      const [receiver, doomed] = await Promise.all([start('receiver'), start('worker')]);
      expect((await doomed.post('pull_request', scenario.payload())).status).toBe(404);
      const { id } = await receiver.post('pull_request', scenario.payload());
      await until(() => callsFor(scenario, 'verdict') === 1);
      const panelCalls = callsFor(scenario, 'findings');
      scenario.opinions = { correctness };
      const heir = await start('worker');
      await doomed.kill();
      await heir.logged(new RegExp(`${id}.*Delivery handled`));
      expect([conclusions(scenario), scenario.anchors]).toEqual([
        ['success'],
        ['src/average.js:3'],
      ]);
      expect(callsFor(scenario, 'findings')).toBe(panelCalls);
    },
  );
});

import { createHash } from 'node:crypto';
import { describe, expect, it } from '@jest/globals';
import { queueDueSchedules } from '../../src/app/schedule/queue-due.js';
import { openDatabase } from '../../src/app/store/database.js';
import { JobQueue } from '../../src/app/store/job-queue.js';
import { recordsIn } from '../../src/app/store/records.js';
import { isHourlyAtMost } from '../../src/config/cron.js';
import { packReadings, type Note } from '../../src/tasks/plans/dashboard-state.js';
import { runAction } from '../support/action-runner.js';
import { REPOSITORY_ID } from '../support/app-process.js';
import { startApp } from '../support/app-server.js';
import { repositoryShape } from '../support/github/shapes.js';
import { modelFinding } from '../support/panel-script.js';
import type { Files } from '../support/repository.js';
import { startScenario, type Scenario } from '../support/scenario.js';

const PATH = 'docs/plans/export.md';
const PLAN = `# Export

## Implementation Units

### U1. Write the file

The writer emits JSON.

**Files:**
- Modify: \`src/writer.ts\`

**Verification:** the file opens.
`;
const TITLE = 'The format is not settled';
const coherence = [modelFinding({ file: PATH, quote: 'The writer emits JSON.', title: TITLE })];

async function start(files: Files = {}) {
  const base = { [PATH]: PLAN, 'src/writer.ts': 'export {};\n', ...files };
  const scenario = await startScenario({ base, opinions: { coherence } });
  scenario.repository.git('config', 'uploadpack.allowFilter', 'true');
  scenario.github.app.permissions.issues = 'write';
  return scenario;
}

/** Runs the schedule, and tells what it cost. */
async function run(scenario: Scenario) {
  const { github, model } = scenario;
  github.requests.length = model.requests.length = 0;
  await scenario.run('schedule', { repository: repositoryShape(github) });
  const writes = github.requestsTo(/^(POST|PATCH) \/repos/).length;
  return { calls: model.requests.length, writes };
}

describe('the scheduled run', () => {
  it('keeps one dashboard, and pays only for what changed', async () => {
    const scenario = await start({
      'docs/plans/done.md': '---\nstatus: completed\n---\n# Done\n',
      'docs/plans/broken.md': '# Broken\0\n',
    });
    const { github } = scenario;
    const forged = '<!-- conclave:dashboard:1 x -->';
    github.issues.push({ number: 5, author: 'stranger', title: '', body: forged, state: 'open' });
    github.intercept('issues.create', { status: 502, afterStoring: true });
    expect((await run(scenario)).calls).toBeGreaterThan(0);
    expect(github.issues.map(({ author }) => author)).toEqual(['stranger', scenario.login]);
    const dashboard = github.issues[1]!;
    expect(dashboard.body).toContain(TITLE);
    expect(dashboard.body).toContain('1 finished plan skipped');
    expect(dashboard.body).toMatch(/Could not be read\W+docs\/plans\/broken\.md/);

    scenario.push({ 'other.txt': 'other\n' }, 'main');
    expect(await run(scenario)).toEqual({ calls: 0, writes: 0 });

    scenario.push({ 'src/writer.ts': 'export const format = 1;\n' }, 'main');
    expect(await run(scenario)).toEqual({ calls: 0, writes: 1 });
    expect(dashboard.body).toContain('1 file changed since the plan was last edited');
    expect(dashboard.body).toContain(TITLE);

    scenario.push({ [PATH]: `${PLAN}\nMore.\n` }, 'main');
    dashboard.state = 'closed';
    expect(await run(scenario)).toEqual({ calls: 0, writes: 0 });
    dashboard.state = 'open';
    expect((await run(scenario)).calls).toBeGreaterThan(0);
    expect(dashboard.body).not.toContain('changed since');
  });

  it('asks no model where it cannot keep the answer, and asks again after a failure', async () => {
    const scenario = await start();
    const { github } = scenario;
    github.hasIssues = false;
    expect(await run(scenario)).toEqual({ calls: 0, writes: 0 });
    expect(scenario.warnings).toEqual([expect.stringContaining('takes no issues')]);

    github.hasIssues = true;
    github.app.permissions.issues = 'read';
    await expect(run(scenario)).rejects.toThrow('issues: write');
    expect(scenario.model.requests).toEqual([]);

    github.app.permissions.issues = 'write';
    scenario.opinions = { coherence: { status: 400 } };
    await run(scenario);
    expect(github.issues[0]!.body).toContain('1 incomplete');
    scenario.opinions = { coherence };
    await run(scenario);
    expect(github.issues[0]!.body).toContain(TITLE);
  });

  it('runs as the Action, with a bare payload, and lists 200 plans', async () => {
    const paths = Array.from(
      { length: 199 },
      (_, index) => `docs/plans/${'x'.repeat(60)}${index}.md`,
    );
    const text = PLAN.replace('writer.ts', 'absent.ts');
    const scenario = await start(Object.fromEntries(paths.map((path) => [path, text])));
    const token = scenario.github.issueToken({
      login: 'github-actions[bot]',
      permissions: { contents: 'read', issues: 'write' },
    });
    const inputs = { 'github-token': token, model: 'none' };
    const result = await runAction(scenario, { event: 'schedule', payload: {}, inputs });
    expect(result).toMatchObject({ code: 0, outputs: { status: 'complete' } });
    expect(result.jobSummary).toContain('200 plans');
    expect(scenario.github.issues[0]!.body.match(/^\| `docs/gm)).toHaveLength(200);
  });

  it('remembers every severity of 200 plans, however long the titles', () => {
    const noise = (seed: string) => createHash('sha512').update(seed).digest('base64');
    const notes = (plan: number) =>
      Array.from({ length: 20 }, (_, line): Note => {
        return { severity: line % 3 ? 'P2' : 'P1', line, title: noise(`${plan} ${line}`) };
      });
    const whole = Array.from(
      { length: 200 },
      (_, plan) => [noise(`${plan}`).slice(0, 12), notes(plan)] as const,
    );
    const { marker, readings } = packReadings(new Map(whole));
    expect(marker.length).toBeLessThan(30_000);
    expect([...readings.values()].flat()).toHaveLength(4000);
    expect(packReadings(readings).marker).toBe(marker);
  });
});

describe("the App's schedule", () => {
  it.each(['* * * * *', '0 24 * * *', '0 6 * *', '0 9-5 * * *', '@daily'])('refuses %s', (cron) => {
    expect(isHourlyAtMost(cron)).toBe(false);
  });

  it('is registered on install, queued once by two processes, and removed by a push', async () => {
    const scenario = await start({ '.github/conclave.yml': 'plans:\n  schedule: 17 6 1 1 *\n' });
    const { github } = scenario;
    const installation = { id: github.app.installationId };
    const repository = { ...repositoryShape(github), id: REPOSITORY_ID };
    const first = await startApp(scenario);
    await first.send('installation', {
      action: 'created',
      installation,
      repositories: [repository],
    });
    first.child.kill('SIGTERM');
    await first.exited;

    const inTwoYears = Date.now() + 730 * 86_400_000;
    const database = await openDatabase(
      { databaseUrl: null, dataFolder: first.dataFolder },
      () => {},
    );
    try {
      const records = recordsIn(database);
      const [one, other] = [await JobQueue.open(database), await JobQueue.open(database)];
      await Promise.all(
        [one, other].map((queue) => queueDueSchedules({ queue, records }, inTwoYears)),
      );
      expect(await one.depth()).toMatchObject({ waiting: 1 });
      expect(await records.dueSchedules(inTwoYears)).toEqual([]);
    } finally {
      await database.close();
    }

    const second = await startApp(scenario, { CONCLAVE_DATA_DIR: first.dataFolder });
    await second.logged(/1 plan: 1 ready with fixes/);
    expect(github.issues.map(({ body }) => body)).toEqual([expect.stringContaining(TITLE)]);
    scenario.push({ '.github/conclave.yml': 'plans: {}\n' }, 'main');
    await second.send('push', { ref: 'refs/heads/main', installation, repository });
    expect(second.log()).toContain('Plans are not scheduled');
  });
});

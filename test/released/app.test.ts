// The database of an App that was killed in mid-review, with a job of each kind waiting.
import { join } from 'node:path';
import { PGlite } from '@electric-sql/pglite';
import { expect, it } from '@jest/globals';
import { fromPglite, PgBoss } from 'pg-boss';
import { readOrder } from '../../src/app/store/order.js';
import { checkpointedModel } from '../../src/app/work/checkpointed-model.js';
import { checkpointsOf } from '../../src/app/work/checkpoints.js';
import { leaveWasmUnoptimised } from '../../src/support/wasm.js';
import { SECRET, seededFolder } from '../support/app-process.js';
import { startApp } from '../support/app-server.js';
import { pullRequestPayload } from '../support/github/payloads.js';
import { startScenario, type Scenario } from '../support/scenario.js';
import { stored, storedText } from './fixtures.js';
import { createProject, FINDINGS } from './project.js';

const { savedAt, serverUrl, checkRuns, tables } = stored('database');
const SURFACE = stored('app-surface');

/** As if it had stopped a moment ago, beside this GitHub, so that no row has expired. */
function rowsFor({ github }: Scenario): Record<string, any[]> {
  const age = Date.now() - Date.parse(savedAt);
  const text = JSON.stringify(tables)
    .replaceAll(serverUrl, github.serverUrl)
    .replace(/\d{4}-\d\d-\d\d(T[\d:.+]+)?(?=")/g, (time, clock) =>
      clock
        ? new Date(Date.parse(time) + age).toISOString()
        : new Date().toISOString().slice(0, 10),
    );
  const rows = JSON.parse(text);
  rows['conclave.schedule'][0].due = 0;
  return rows;
}

/** pg-boss makes and migrates its own tables. Conclave's are made as the release made them. */
async function restore(rows: Record<string, any[]>) {
  const folder = await seededFolder();
  leaveWasmUnoptimised();
  const database = await PGlite.create(join(folder, 'queue'));
  const db = fromPglite(database);
  const boss = new PgBoss({ db, backend: 'pglite', supervise: false, schedule: false });
  await boss.start();
  await boss.createQueue('conclave', { policy: 'key_strict_fifo' });
  await boss.stop({ graceful: false });
  await database.exec(`${storedText('tables.sql')} DELETE FROM conclave.format;`);
  for (const [table, content] of Object.entries(rows)) {
    const columns = Object.keys(content[0]).join(', ');
    await database.query(
      `INSERT INTO ${table} (${columns})
       SELECT ${columns} FROM json_populate_recordset(null::${table}, $1::text::json)`,
      [JSON.stringify(content)],
    );
  }
  await database.close();
  return folder;
}

it('the App does all the work that the release left, on the same routes', async () => {
  const repository = createProject();
  repository.git('config', 'uploadpack.allowFilter', 'true');
  repository.git('branch', 'other', 'feature~2');
  repository.git('branch', 'queue', 'feature~1');
  const scenario = await startScenario({ repository, opinions: { correctness: [FINDINGS.open] } });
  const { github } = scenario;
  const other = github.openPullRequest({ head: 'other' });
  // The fake numbers what it makes from the same start as it did then.
  github.checkRuns.push(...checkRuns.map((run: any, id: number) => ({ ...run, id: id + 1 })));
  scenario.pullRequest.addComment({ body: '/review help' });
  const app = await startApp(scenario, { CONCLAVE_DATA_DIR: await restore(rowsFor(scenario)) });

  const queued = tables['pgboss.job'].map(({ data }: any) => data.delivery);
  for (const delivery of [...queued, 'schedule-1234-0']) {
    await app.logged(new RegExp(`${delivery}.*Delivery handled`));
  }
  const conclusionsOf = (branch: string) =>
    github.checkRuns
      .filter(({ head_sha }) => head_sha === github.history.resolve(branch))
      .map(({ conclusion }) => conclusion);
  expect(conclusionsOf('feature')).toEqual(['failure']);
  expect(conclusionsOf('other')).toEqual(['success', 'failure']);
  expect(conclusionsOf('queue')).toEqual(['failure']);
  expect(scenario.anchors).toEqual(['billing/mean.js:2']);
  expect(scenario.replies).toHaveLength(1);
  expect(github.issues).toHaveLength(1);
  const again = pullRequestPayload(github, other);
  expect((await app.post('pull_request', again, SECRET, 'finished-review')).text).toBe('repeated');

  for (const path of SURFACE.routes) expect(await app.get(path)).toMatchObject({ status: 200 });
  const { text } = await app.get('/metrics');
  for (const metric of SURFACE.metrics) expect(text).toContain(`# TYPE ${metric}\n`);
  for (const command of SURFACE.reviewCommands)
    expect(scenario.replies[0]).toContain(`\`${command}`);
});

it('every field of a queued job is read, and a later version is refused', () => {
  for (const { data } of tables['pgboss.job']) {
    expect(readOrder(data)).toMatchObject(JSON.parse(data.order));
    expect(() => readOrder({ ...data, version: 999 })).toThrow('Upgrade the workers');
  }
});

// Its name is a hash of the prompt, which changes between releases, so any name finds it here.
it("a model's reply is read from its checkpoint", async () => {
  const { job, value } = tables['conclave.checkpoint'].find(({ name }: any) => name.length === 64);
  const refuse = () => Promise.reject(new Error('The checkpoint was not used.'));
  const records = { readCheckpoint: async () => value, writeCheckpoint: refuse };
  const unused: any = { name: 'unused', complete: refuse };
  const model = checkpointedModel(unused, checkpointsOf(job, records, refuse));
  expect(await model.complete({} as any, {} as any)).toMatchObject(JSON.parse(value).value);
});

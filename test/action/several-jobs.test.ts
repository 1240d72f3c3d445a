import { describe, expect, it } from '@jest/globals';
import { checkJobName, nameOfSettings } from '../../src/action/job-name.js';
import { unsign } from '../../src/tasks/state/signature.js';
import { runAction } from '../support/action-runner.js';
import { mergeGroupPayload } from '../support/github/payloads.js';
import { averageFinding } from '../support/sample-change.js';
import { startScenario, type Scenario } from '../support/scenario.js';

const BLOCKER = { correctness: [averageFinding({ severity: 'P0' })] };
const [STRICT, LAX] = ['strict', 'lax'].map((name) => ({ settingsFile: `.github/${name}.yml` }));
const base = { '.github/strict.yml': '{}\n', '.github/lax.yml': 'gate: { fail_on: never }\n' };

const start = () => startScenario({ as: 'action', base, opinions: BLOCKER });

function statusesOf({ github, pullRequest }: Scenario, commit = pullRequest.headSha) {
  const statuses = github.statuses.filter(({ sha }) => sha === commit);
  return Object.fromEntries(statuses.map(({ context, state }) => [context, state]));
}

function summariesOf({ pullRequest }: Scenario) {
  return pullRequest.comments.filter(({ body }) => body.startsWith('<!-- conclave:summary:1 '));
}

/** Every job of a workflow hears a comment. */
async function tell(
  scenario: Scenario,
  jobs: unknown[],
  ...words: Parameters<Scenario['comment']>
) {
  const { event, payload } = scenario.comment(...words);
  for (const job of jobs) await scenario.run(event, payload, job ?? {});
}

describe('jobs with different settings', () => {
  it.each([
    [STRICT, LAX],
    [LAX, STRICT],
  ])('each have a status and a summary, and share the worst (%j first)', async (...jobs) => {
    const scenario = await start();
    for (const job of [...jobs, ...jobs]) await scenario.review('opened', job);
    expect(statusesOf(scenario)).toEqual({
      conclave: 'failure',
      'conclave/strict': 'failure',
      'conclave/lax': 'success',
    });
    const labels = summariesOf(scenario).map(({ body }) => /Job: `(\w+)`/.exec(body)?.[1]);
    expect(labels.sort()).toEqual(['lax', 'strict']);
    expect(scenario.anchors).toHaveLength(2);
  });

  it.each([
    [{}, LAX],
    [LAX, {}],
  ])('leave `conclave` to the default job (%j first)', async (...jobs) => {
    const scenario = await start();
    for (const job of [...jobs, LAX]) await scenario.review('opened', job);
    expect(statusesOf(scenario)).toEqual({ conclave: 'failure', 'conclave/lax': 'success' });
    expect(summariesOf(scenario)).toHaveLength(2);

    scenario.push({ 'notes.txt': 'More\n' });
    await scenario.review('synchronize', LAX);
    expect(statusesOf(scenario)).toEqual({ 'conclave/lax': 'success' });
  });

  it("put back the default job's status if they wrote over it", async () => {
    const scenario = await start();
    const isStandIn = ({ body }: any) => body.context === 'conclave' && body.state === 'success';
    scenario.github.before(isStandIn, () => scenario.review());
    await scenario.review('opened', LAX);
    expect(statusesOf(scenario).conclave).toBe('failure');
  });

  it('answer for their own findings, and give a common answer once', async () => {
    const scenario = await start();
    const id = (await scenario.review('opened', STRICT)).report!.findings[0]!.id;
    scenario.opinions = {};
    await scenario.review('opened', LAX);
    const [thread] = scenario.pullRequest.threads;
    await tell(scenario, [LAX, STRICT], '/review overide');
    await tell(scenario, [LAX, STRICT], '/review help');
    await tell(scenario, [LAX], `/review dismiss ${id}`);
    expect([scenario.replies.length, statusesOf(scenario).conclave]).toEqual([2, 'failure']);
    await tell(scenario, [LAX, STRICT], '/review dismiss intended', { thread });
    expect(scenario.replies.slice(2)).toEqual([expect.stringContaining('Dismissed')]);
    expect(Object.values(statusesOf(scenario))).toEqual(['success', 'success', 'success']);
  });

  it('each keep a dashboard of plans', async () => {
    const plan = { 'docs/plans/search.md': '# Search\n\n- [ ] Add the index\n' };
    const scenario = await startScenario({ as: 'action', base: { ...base, ...plan } });
    const permissions = { contents: 'read', issues: 'write' } as const;
    const token = scenario.github.issueToken({ login: scenario.login, permissions });
    const payload = { repository: scenario.payload().repository };
    for (const job of [STRICT, {}, STRICT, {}])
      await scenario.run('schedule', payload, { ...job, token });
    expect(scenario.github.issues.map(({ title }) => title).sort()).toEqual([
      'Plan readiness',
      'Plan readiness (strict)',
    ]);
  });

  it('are overridden, and pass a merge queue, each for itself', async () => {
    const scenario = await start();
    for (const job of [{}, STRICT]) await scenario.review('opened', job);
    await tell(scenario, [{}], '/review override urgent');
    const group = scenario.push({}, 'queue');
    const payload = mergeGroupPayload(scenario.github, scenario.pullRequest, group);
    for (const job of [STRICT, {}]) await scenario.run('merge_group', payload, job);
    for (const commit of [scenario.pullRequest.headSha, group]) {
      expect(statusesOf(scenario, commit)).toEqual({
        conclave: 'success',
        'conclave/strict': 'failure',
      });
    }
  });
});

describe('a single job with `config`', () => {
  it('keeps `conclave`, and the summary, threads and dismissals from before signatures', async () => {
    const scenario = await start();
    const { pullRequest } = scenario;
    const id = (await scenario.review()).report!.findings[0]!.id;
    const dropSignatures = () => {
      const inThreads = pullRequest.threads.flatMap(({ comments }) => comments);
      for (const each of [...pullRequest.comments, ...inThreads]) each.body = unsign(each.body);
    };
    dropSignatures();
    await scenario.command(`/review dismiss ${id}`, STRICT);
    expect(statusesOf(scenario)).toEqual({ conclave: 'success', 'conclave/strict': 'success' });

    dropSignatures();
    scenario.push({ 'notes.txt': 'More\n' });
    await scenario.command('/review full', STRICT);
    expect(statusesOf(scenario)).toEqual({ conclave: 'success', 'conclave/strict': 'success' });
    expect([summariesOf(scenario).length, scenario.anchors.length]).toEqual([1, 1]);
  });
});

describe('jobs with the same settings', () => {
  const run = (scenario: Scenario, job: string, inputs = {}) =>
    runAction(scenario, { inputs, environment: { GITHUB_JOB: job } });

  it('are told apart by their inputs or by a name, but one job may change its inputs', async () => {
    const scenario = await start();
    await run(scenario, 'gate');
    await run(scenario, 'advice', { 'fail-on': 'never' });
    await run(scenario, 'rules', { model: 'none', name: 'Rules' });
    expect(Object.entries(statusesOf(scenario))).toEqual([
      ['conclave', 'failure'],
      [expect.stringMatching(/^conclave\/.*fail-on never$/), 'success'],
      ['conclave/rules', 'success'],
    ]);
    await run(scenario, 'gate', { 'fail-on': 'Never' });
    expect([statusesOf(scenario).conclave, summariesOf(scenario).length]).toEqual(['success', 3]);
  }, 120_000);
});

it.each([
  ['./.github/conclave.yml', ''],
  ['/.github/security.yml', 'security'],
  ['.github/security.yaml', '.github/security.yaml'],
  ['web/conclave.yml', 'web/conclave.yml'],
])('names the job of %s', (path, name) => {
  expect(nameOfSettings(path)).toBe(name);
});

it.each(['*', '[x]', 'a'.repeat(81)])('refuses the name %s', (name) => {
  expect(() => checkJobName(name)).toThrow('"name" input');
});

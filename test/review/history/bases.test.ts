import { describe, expect, it } from '@jest/globals';
import { baseChangedPayload } from '../../support/github/payloads.js';
import { modelFinding } from '../../support/panel-script.js';
import { TestRepository, type Files } from '../../support/repository.js';
import { startScenario, type Scenario } from '../../support/scenario.js';
import type { ScriptedRequest } from '../../support/scripted-model.js';
import { around, blockOf, filesWith, INJECTION, judging, reviewAgain, text } from './shop.js';

const NOTE = { 'src/notes/note.js': 'export const note = 1;\n' };
const CURED = { [INJECTION.file]: around('export const search = (db, term) => db.find(term);') };
const RESOLVED = judging({ [INJECTION.title]: 'resolved' });

/** Reviews it once with `finding`. From then on the personas miss it, and the judge calls it open. */
async function blocked(
  layers: { main?: Files; lower?: Files; feature: Files; base?: string; settings?: string },
  finding: object = INJECTION,
) {
  const { main, lower = {}, feature, base = 'main', settings = '{}' } = layers;
  const repository = new TestRepository({ '.github/conclave.yml': settings, ...main });
  repository.switchTo('lower').commit(lower);
  repository.switchTo('feature').commit(feature);
  const opinions = { correctness: [finding] };
  const scenario = await startScenario({ repository, pullRequest: { base }, opinions });
  await scenario.review();
  expect(scenario.gate()?.state).toBe('failure');
  scenario.opinions = { resolution: judging({}) };
  return scenario;
}

async function retarget(scenario: Scenario, base: string) {
  const { github, pullRequest } = scenario;
  const from = pullRequest.base;
  pullRequest.base = base;
  return (await scenario.run('pull_request', baseChangedPayload(github, pullRequest, from)))
    .report!;
}

describe('after a retarget', () => {
  it('a blocker that the reading misses stays until it is judged fixed', async () => {
    const scenario = await blocked({ lower: NOTE, feature: filesWith(INJECTION), base: 'lower' });
    scenario.repository.switchTo('main').git('merge', 'lower');
    expect((await retarget(scenario, 'main')).findings).toMatchObject([{ blocking: true }]);

    scenario.push(CURED);
    scenario.opinions.resolution = RESOLVED;
    await reviewAgain(scenario);
    expect(scenario.gate()?.state).toBe('success');
  });

  it("the lower layer's blocker counts only while the pull request brings it", async () => {
    const scenario = await blocked({ lower: filesWith(INJECTION), feature: NOTE });
    expect(await retarget(scenario, 'lower')).toMatchObject({
      gate: { passed: true },
      preExisting: [{ title: INJECTION.title, blocking: false }],
      sinceLast: null,
    });
    expect((await retarget(scenario, 'main')).gate.passed).toBe(false);
    expect(scenario.pullRequest.threads).toHaveLength(1);
  });

  it('so does a guard that the lower layer removes', async () => {
    const [file, guard] = ['src/charge.js', 'if (!user) deny();'];
    const title = 'The check of the user is gone';
    const scenario = await blocked(
      {
        main: { [file]: text(guard, 'charge(user);') },
        lower: { [file]: text('charge(user);') },
        feature: NOTE,
      },
      modelFinding({ file, quote: guard, title, severity: 'P0' }),
    );
    expect((await retarget(scenario, 'lower')).gate.passed).toBe(true);
    expect((await retarget(scenario, 'main')).findings).toMatchObject([{ title, blocking: true }]);
  });
});

describe('a blocker that says a method is missing', () => {
  const MISSING = modelFinding({
    file: 'src/orders/cancel.js',
    severity: 'P0',
    quote: 'export const cancel = (order) => payments.refund(order);',
    title: 'The method refund does not exist',
    why: 'Nothing defines it, so every cancellation throws.',
  });
  const METHOD = 'export function refund(order) {}';
  const resolution = (request: ScriptedRequest) =>
    judging(request.text.includes(METHOD) ? { [MISSING.title]: 'resolved' } : {})(request);

  it.each([
    ['a rebase', ['rebase', 'main']],
    ['a merge of the base', ['merge', 'main']],
    ['any event, though the branch is behind', ['status']],
  ])('is cleared by %s once the base has the method', async (_, commandLine) => {
    const scenario = await blocked({ feature: filesWith(MISSING) }, MISSING);
    scenario.opinions = { correctness: [MISSING], resolution };
    scenario.push({ 'lib/payments.js': `${METHOD}\n`, 'lib/other.js': 'unrelated();\n' }, 'main');
    scenario.repository.switchTo('feature').git(...commandLine);
    const { requests } = await reviewAgain(scenario);
    expect(scenario.gate()?.state).toBe('success');
    expect(requests.map((each) => blockOf('base', each))).toEqual([
      `## lib/payments.js (added)\n1+${METHOD}`,
    ]);
  });

  it.each([
    ['miss it', []],
    ['repeat it', [MISSING]],
  ])('is judged on every "/review full", where the personas %s', async (_, correctness) => {
    const scenario = await blocked({ feature: filesWith(MISSING) }, MISSING);
    scenario.opinions = { correctness, resolution };
    await scenario.command('/review full');
    expect(scenario.gate()?.state).toBe('failure');

    scenario.opinions.resolution = judging({ [MISSING.title]: 'resolved' });
    await scenario.command('/review full');
    expect(scenario.gate()?.state).toBe('success');
  });
});

describe('a blocker that no persona finds a second time', () => {
  it('is back with its code, even without a thread', async () => {
    const settings = 'inline: { max: 0 }';
    const scenario = await blocked({ feature: filesWith(INJECTION), settings });
    scenario.push({ [INJECTION.file]: null, ...NOTE });
    expect((await reviewAgain(scenario)).report.gate.passed).toBe(true);
    scenario.push({ 'src/find.js': around(INJECTION.quote) });
    const { report } = await reviewAgain(scenario);
    expect(report.findings).toMatchObject([{ file: 'src/find.js', line: 11, blocking: true }]);
  });

  it('is back when its cure in another file is reverted, and costs nothing till then', async () => {
    const scenario = await blocked({ feature: filesWith(INJECTION) });
    scenario.push({ 'src/routes.js': 'search(db, escape(input));\n' });
    scenario.opinions.resolution = RESOLVED;
    await reviewAgain(scenario);
    scenario.opinions.resolution = judging({});
    scenario.push(NOTE);
    expect((await reviewAgain(scenario)).asked('resolution')).toEqual([]);
    expect(scenario.gate()?.state).toBe('success');

    scenario.push({ 'src/routes.js': 'search(db, input);\n' });
    expect((await reviewAgain(scenario)).report.gate.passed).toBe(false);
  });

  it('outlives its summary', async () => {
    const scenario = await blocked({ feature: filesWith(INJECTION) });
    scenario.pullRequest.comments = [];
    expect((await reviewAgain(scenario)).report.findings).toMatchObject([
      { title: INJECTION.title, line: 11, reviewers: ['correctness'], blocking: true },
    ]);
  });

  it('outlives a rename that git does not see', async () => {
    const scenario = await blocked({ feature: filesWith(INJECTION) });
    const line = INJECTION.quote.replace('search', 'find');
    scenario.push({ [INJECTION.file]: null, 'src/find.js': `${line}\n` });
    const { report } = await reviewAgain(scenario);
    expect(report.findings).toMatchObject([{ file: 'src/find.js', line: 1, blocking: true }]);
  });
});

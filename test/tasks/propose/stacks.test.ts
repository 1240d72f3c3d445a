import { expect, test } from '@jest/globals';
import { TestRepository } from '../../support/repository.js';
import { startScenario, type Scenario, type ScenarioOptions } from '../../support/scenario.js';

const rows = (name: string) =>
  Array.from({ length: 230 }, (_, row) => `export const ${name}${row} = ${row};\n`).join('');

/** Two unrelated parts with their own owners, one commit each. */
function startLarge(settings: string, options: ScenarioOptions = {}) {
  const repository = new TestRepository({
    '.github/conclave.yml': settings,
    '.github/CODEOWNERS': '/billing/ @example/billing\n/search/ @example/search\n',
  }).switchTo('feature');
  repository.commit(
    { 'billing/rates.js': rows('rate'), 'billing/extra.js': 'export const extra = 1;\n' },
    'Add the rates\n\nCo-authored-by: second <second@example.com>',
  );
  repository.commit({ 'search/weights.js': rows('weight') }, 'Add the weights');
  return startScenario({ repository, ...options });
}

function layers({ github }: Scenario) {
  return github.pullRequests.slice(1).map(({ base, head, draft }) => ({ base, head, draft }));
}

const [BOTTOM, TOP] = ['conclave/stack-1-part-1', 'conclave/stack-1-part-2'];
const CHAIN = [
  { base: 'main', head: BOTTOM, draft: true },
  { base: BOTTOM, head: TOP, draft: true },
];

test('a stack is suggested once, follows the change, and ends when dismissed', async () => {
  const scenario = await startLarge('version: 1\n');
  const { report } = await scenario.review();
  expect(report!.stack).toMatchObject({
    source: 'commits',
    layers: [{ title: 'Add the rates' }, { files: ['search/weights.js'] }],
  });
  const inView = () => scenario.summary!.split('<details>')[0];
  expect(inView()).toContain('```mermaid');
  expect(scenario.github.requests.length).toBeLessThanOrEqual(15);

  scenario.push({ 'billing/extra.js': null });
  await scenario.review('synchronize');
  expect(inView()).not.toContain('stack of 2');
  expect(scenario.summary).toContain('Add the rates | 1 | 230');
  expect(scenario.summary).not.toContain('billing/extra.js');

  await scenario.command('/review stack apply');
  expect(scenario.replies.at(-1)).toContain('allow_writes: true');
  await scenario.command('/review stack dismiss');
  expect(scenario.summary).not.toContain('mermaid');
  expect(scenario.model.requests.map(({ schemaName }) => schemaName)).not.toContain('stack');
});

test('none is suggested where it is turned off, or on a layer', async () => {
  const off = await startLarge('stack:\n  suggest: false\n');
  expect((await off.review()).report!.stack).toBeNull();

  const layer = await startLarge('version: 1\n', { pullRequest: { head: BOTTOM } });
  layer.repository.git('branch', BOTTOM);
  expect((await layer.review()).report!.stack).toBeNull();
});

test('apply resumes after a failure, repeats nothing and overwrites nobody', async () => {
  const scenario = await startLarge('allow_writes: true\n');
  const { github, repository } = scenario;
  github.app.permissions.contents = 'write';
  github.stacks = [];
  const layersOfModel = [
    { title: 'Rates', why: 'Alone.', files: ['billing/rates.js', 'billing/extra.js'] },
    { title: 'Weights', why: 'Alone.', files: ['search/weights.js'] },
  ];
  scenario.opinions = { stack: { json: { layers: layersOfModel } } };
  await scenario.command('/review stack');
  expect(scenario.replies.at(-1)).toContain('```mermaid');
  scenario.model.requests.length = 0;

  github.intercept(({ name, body }) => name === 'pulls.create' && body.head === TOP, {
    status: 502,
  });
  await expect(scenario.command('/review stack apply')).rejects.toThrow('502');
  await scenario.command('/review stack apply');
  const tips = repository.git('rev-parse', BOTTOM, TOP);
  await scenario.command('/review stack apply');

  expect(layers(scenario)).toEqual(CHAIN);
  expect(github.stacks).toEqual([[2, 3]]);
  expect(scenario.replies.at(-1)).toContain('linked as a stack');
  expect(repository.git('rev-parse', BOTTOM, TOP)).toBe(tips);
  expect(repository.git('diff', '--raw', 'feature', TOP)).toBe('');
  expect(repository.git('log', '-1', BOTTOM)).toMatch(/Author: test[^]*Co-authored-by: second/);
  expect(scenario.model.requests).toEqual([]);

  const theirs = scenario.push({ 'search/more.js': 'export const more = 1;\n' }, TOP);
  scenario.push({ 'billing/extra.js': null });
  await scenario.command('/review stack apply');
  expect(scenario.replies.at(-1)).toContain('has moved since the stack was proposed');
  await scenario.command('/review stack\n/review stack apply');
  expect(scenario.replies.at(-1)).toContain('has commits that Conclave did not write');
  expect(repository.git('rev-parse', BOTTOM, TOP).split('\n')).toEqual([tips.slice(0, 40), theirs]);
});

test('each missing permission is named, and a plain chain stands in for a native stack', async () => {
  const scenario = await startLarge('allow_writes: true\n', { as: 'action' });
  const { github } = scenario;
  scenario.push({ '.github/workflows/test.yml': 'on: push\n' });
  const { permissions } = github.tokens.get(github.actionsToken)!;
  const apply = async () => {
    await scenario.command('/review stack apply');
    return scenario.replies.at(-1);
  };

  expect(await apply()).toContain('contents: write');
  permissions.contents = 'write';
  expect(await apply()).toContain('workflows: write');
  expect(scenario.repository.git('branch', '--list', 'conclave/*')).toBe('');
  permissions.workflows = 'write';
  expect(await apply()).toContain('Allow GitHub Actions to create');
  github.actionsMayOpenPullRequests = true;
  expect(await apply()).toContain('each based on the one below');
  expect(layers(scenario).slice(0, 2)).toEqual(CHAIN);
  expect(scenario.warnings).toEqual([]);
});

test('a fork is told what to run instead', async () => {
  const scenario = await startScenario({ pullRequest: { fork: true } });
  await scenario.command('/review stack apply');
  await scenario.command('/review fix');
  expect(scenario.replies).toEqual([
    expect.stringMatching(/from a fork.*conclave stack --apply/),
    expect.stringMatching(/from a fork.*conclave review --fix/),
  ]);
});

import { expect, test } from '@jest/globals';
import type { Change } from '../../src/diff/change.js';
import { readChange } from '../../src/diff/read-change.js';
import { Git } from '../../src/git/git.js';
import { EMPTY_TREE, type Tree } from '../../src/git/tree.js';
import { githubToken } from '../rules/fake-secrets.js';
import { CLEAN_ENVIRONMENT, TestRepository } from '../support/repository.js';
import { startScenario } from '../support/scenario.js';
import type { ScriptedRequest } from '../support/scripted-model.js';
import { division, reviewBy } from '../review/scenes.js';
import { caller, contextIn, discount } from './scenes.js';

test('a persona that looks things up until its steps run out still answers', async () => {
  const token = githubToken('panel');
  const { report, panelRequests } = await reviewBy(
    {
      correctness: ({ lastText }) =>
        lastText.includes('No look-ups are left')
          ? [division()]
          : { toolCalls: [{ name: 'read_file', input: { path: 'deploy.sh' } }] },
    },
    { base: { 'deploy.sh': `login ${token}\n` } },
  );
  const last = panelRequests.at(-1);
  expect(last?.toolNames).toEqual([
    'read_file',
    'search',
    'find_symbol',
    'list_files',
    'read_diff',
    'blame',
  ]);
  expect(last?.toolResults).toEqual(
    Array(5).fill(expect.stringContaining('1 login [masked-secret]')),
  );
  expect(last?.toolResults.map((text) => /\[Left: (\d) round.*40 KB/.exec(text)?.[1])).toEqual([
    '4',
    '3',
    '2',
    '1',
    undefined,
  ]);
  expect(report).toMatchObject({ status: 'complete', findings: [{ line: 4 }] });
});

async function discountChange(): Promise<Change> {
  const repository = new TestRepository({ 'discount.ts': discount(), 'pay.ts': caller('pay') });
  const base = repository.git('rev-parse', 'HEAD');
  const head = repository.commit({ 'discount.ts': discount('return 0;') });
  const git = new Git(repository.path, CLEAN_ENVIRONMENT);
  const labels = { subject: 'discount', base, head };
  return readChange({ git, base, head, settings: base, labels, commits: [] });
}

test('without a repository there are no tools, and no word of them', async () => {
  const change = { ...(await discountChange()), baseTree: EMPTY_TREE, headTree: EMPTY_TREE };
  const { panelRequests } = await reviewBy({ correctness: [] }, { request: { change } });
  expect(panelRequests).toMatchObject([{ toolNames: [] }]);
  expect(panelRequests[0].text).not.toMatch(/Use the tools|<context/);
});

test('a review goes on when its context cannot be built, and says so', async () => {
  const whole = await discountChange();
  const headTree: Tree = {
    paths: () => whole.headTree.paths(),
    read: (paths) => whole.headTree.read(paths),
    search: () => Promise.reject(new Error('git died')),
  };
  const change = { ...whole, headTree };
  const { report, panelRequests } = await reviewBy({ correctness: [] }, { request: { change } });
  expect(report.status).toBe('complete');
  expect(report.residualRisks).toEqual([expect.stringMatching(/not shown.*git died/)]);
  expect(panelRequests.map(contextIn)).toEqual(['']);
  expect(panelRequests[0].text).toContain('9+  return 0;');
});

test.each(['app', 'action'] as const)('the %s fetches history when a persona asks', async (as) => {
  const repository = new TestRepository({ 'a.js': 'pay();\n' });
  repository.commit({ 'a.js': 'lock();\npay();\n' }, 'Stop double charges');
  repository.commit({ 'b.js': 'other();\n' });
  repository.switchTo('feature').commit({ 'a.js': 'pay();\n' });
  const toolCalls = [{ name: 'blame', input: { path: 'a.js', from: 1 } }];
  const correctness = ({ toolResults }: ScriptedRequest) =>
    toolResults.length > 0 ? [] : { toolCalls };
  const scenario = await startScenario({ repository, as, opinions: { correctness } });
  await scenario.review();
  expect(scenario.model.requests.flatMap(({ toolResults }) => toolResults)).toEqual([
    expect.stringContaining('Stop double charges'),
  ]);
});

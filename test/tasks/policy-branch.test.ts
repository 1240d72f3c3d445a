import { describe, expect, it } from '@jest/globals';
import { TestRepository } from '../support/repository.js';
import { AVERAGE, averageFinding } from '../support/sample-change.js';
import { startScenario } from '../support/scenario.js';

const opinions = { correctness: [averageFinding({ severity: 'P0' })] };

/** `lower` turns the gate off, and `feature` sits on `middle`, which sits on `lower`. */
async function startChain() {
  const repository = new TestRepository({ 'README.md': 'Hello\n' });
  repository.switchTo('lower').commit({ '.github/conclave.yml': 'gate: { fail_on: never }\n' });
  repository.switchTo('middle').commit({ 'notes.txt': 'Middle\n' });
  repository.switchTo('feature').commit(AVERAGE);
  return startScenario({ repository, opinions, pullRequest: { base: 'middle' } });
}

describe('the policy of a pull request on an unmerged branch', () => {
  it.each([
    ['a native stack', [[2, 3, 1]]],
    ['a plain chain', null],
  ])('comes from where %s is bound, with the diff against its own base', async (_, stacks) => {
    const scenario = await startChain();
    scenario.github.openPullRequest({ head: 'lower' });
    scenario.github.openPullRequest({ head: 'middle', base: 'lower', author: 'colleague' });
    scenario.github.stacks = stacks;
    const { report } = await scenario.review();
    expect(scenario.gate()?.state).toBe('failure');
    expect(report!.files.map(({ path }) => path)).toEqual(Object.keys(AVERAGE));
  });

  it('is read again when the pull request joins a stack', async () => {
    const scenario = await startChain();
    await scenario.review();
    expect(scenario.gate()?.state).toBe('success');
    scenario.github.openPullRequest({ head: 'middle' });
    scenario.github.stacks = [[2, 1]];
    await scenario.review('stacked');
    expect(scenario.gate()?.state).toBe('failure');
  });

  it('stays with a protected branch that has a release under way', async () => {
    const scenario = await startChain();
    scenario.github.openPullRequest({ head: 'middle' });
    scenario.github.protectedBranches.add('middle');
    await scenario.review();
    expect(scenario.gate()?.state).toBe('success');
  });

  it("is the default branch's where pull requests form a circle", async () => {
    const scenario = await startChain();
    scenario.github.openPullRequest({ head: 'middle', base: 'feature' });
    await scenario.review();
    expect(scenario.gate()?.state).toBe('failure');
  });
});

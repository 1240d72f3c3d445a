import { describe, expect, it } from '@jest/globals';
import type { TestRepository } from '../../support/repository.js';
import { averageFinding } from '../../support/sample-change.js';
import { startScenario, type Scenario } from '../../support/scenario.js';

const opinions = { correctness: [averageFinding({ severity: 'P0' })] };

const METHODS: Record<string, (repository: TestRepository) => unknown> = {
  'a merge commit': (repository) => repository.git('merge', '--no-ff', '--no-edit', 'feature'),
  'a squash': (repository) => (
    repository.git('merge', '--squash', 'feature'),
    repository.commit({})
  ),
  'a rebase': (repository) => repository.git('cherry-pick', 'HEAD..feature'),
  'a fast-forward': (repository) => repository.git('merge', '--ff-only', 'feature'),
};

/** Merges two commits, deletes their branch, and moves the base on. */
function merge(scenario: Scenario, method = 'a squash') {
  const { repository, pullRequest } = scenario;
  scenario.push({ 'notes.txt': 'More\n' });
  if (method !== 'a fast-forward') scenario.push({ 'before.js': 'before();\n' }, pullRequest.base);
  pullRequest.mergeBy(() => METHODS[method]!(repository.switchTo(pullRequest.base)));
  repository.git('branch', '-D', 'feature');
  repository.commit({ 'after.js': 'after();\n', 'src/average.js': null });
}

describe('a merged pull request', () => {
  it.each(Object.keys(METHODS))('is reviewed on request after %s, with no gate', async (method) => {
    const scenario = await startScenario({
      opinions,
      as: method === 'a squash' ? 'action' : 'app',
    });
    merge(scenario, method);
    const { report, gate } = await scenario.command('/review');
    expect(report?.files.map(({ path }) => path).sort()).toEqual(['notes.txt', 'src/average.js']);
    expect(scenario.anchors).toEqual(['src/average.js:3']);
    expect(scenario.replies).toEqual([expect.stringMatching(/^Reviewed what was merged.*1 P0/)]);
    expect([gate, ...scenario.github.checkRuns, ...scenario.github.statuses]).toEqual([null]);
  });

  it('is reviewed when its base branch is gone too', async () => {
    const scenario = await startScenario({ opinions });
    scenario.repository.git('branch', 'lower', 'main');
    scenario.pullRequest.base = 'lower';
    merge(scenario);
    scenario.repository.switchTo('main').git('branch', '-D', 'lower');
    await scenario.command('/review');
    expect(scenario.anchors).toEqual(['src/average.js:3']);
  });

  it('keeps the gate that it was merged with, and says nothing twice', async () => {
    const scenario = await startScenario({ opinions });
    const { report } = await scenario.review();
    merge(scenario);
    await scenario.command('/review full');
    expect(scenario.anchors).toEqual(['src/average.js:3']);
    await scenario.command(`/review dismiss ${report!.findings[0]!.id} Never empty.`);
    await scenario.command('/review override Too late.');
    await scenario.review('synchronize');
    expect(scenario.replies.slice(1)).toEqual([
      expect.stringContaining('Dismissed'),
      expect.stringContaining('is merged'),
    ]);
    expect(scenario.github.checkRuns).toMatchObject([{ conclusion: 'failure' }]);
  });

  it('gets its summary even when it is clean and the settings want no comment', async () => {
    const scenario = await startScenario({ settings: 'comment_when_clean: false' });
    merge(scenario);
    await scenario.command('/review');
    expect(scenario.summary).toContain('no findings');
  });
});

import { describe, expect, it } from '@jest/globals';
import { checkRunRerequestedPayload, mergeGroupPayload } from '../support/github/payloads.js';
import { averageFinding } from '../support/sample-change.js';
import { startScenario, type Scenario } from '../support/scenario.js';

const opinions = { correctness: [averageFinding({ severity: 'P0' })] };

async function enqueue(scenario: Scenario) {
  const group = scenario.push({}, 'queue');
  await scenario.run(
    'merge_group',
    mergeGroupPayload(scenario.github, scenario.pullRequest, group),
  );
  return group;
}

describe('a merge group', () => {
  it("keeps its pull request's pass, with no model call", async () => {
    const scenario = await startScenario();
    await scenario.review();
    scenario.model.requests.length = 0;
    expect(scenario.gate(await enqueue(scenario))?.state).toBe('success');
    expect(scenario.model.requests).toEqual([]);
  });

  it.each<[string, (scenario: Scenario) => unknown]>([
    ['was for an older head', (scenario) => scenario.push({ 'notes.txt': 'later' })],
    [
      'was edited by somebody else',
      ({ pullRequest, summary }) => pullRequest.comments[0]!.edit('author', `${summary} `),
    ],
  ])('is reviewed, with nothing posted, when the pass %s', async (_, spoil) => {
    const scenario = await startScenario({ as: 'action' });
    await scenario.review();
    spoil(scenario);
    scenario.opinions = opinions;
    expect(scenario.gate(await enqueue(scenario))?.state).toBe('failure');
    expect(scenario.pullRequest.reviews).toEqual([]);
  });

  it('passes for an exempt author', async () => {
    const scenario = await startScenario({ settings: 'skip: { authors: [author] }', opinions });
    expect(scenario.gate(await enqueue(scenario))?.state).toBe('success');
  });

  it('can be re-run', async () => {
    const scenario = await startScenario({ opinions });
    const { github } = scenario;
    const head_sha = await enqueue(scenario);
    scenario.opinions = {};
    await scenario.run('check_run', checkRunRerequestedPayload(github, github.checkRuns[0]!));
    expect(github.checkRuns).toMatchObject([
      { head_sha, conclusion: 'failure' },
      { head_sha, conclusion: 'success' },
    ]);
  });
});

import { describe, expect, it, jest } from '@jest/globals';
import { jobForWorkflow } from '../../src/tasks/jobs.js';
import { runAction } from '../support/action-runner.js';
import { averageFinding } from '../support/sample-change.js';
import { startScenario, type Scenario } from '../support/scenario.js';

jest.setTimeout(120_000);

const opinions = { correctness: [averageFinding({ severity: 'P0' })] };

function dispatch(scenario: Scenario, number: string, form = {}) {
  const payload = { repository: scenario.payload().repository, inputs: form };
  const inputs = { 'pull-request': number };
  return runAction(scenario, { event: 'workflow_dispatch', payload, inputs });
}

describe('a workflow that is started by hand', () => {
  it('reviews the pull request that it names, even a draft from a fork', async () => {
    const scenario = await startScenario({ opinions, pullRequest: { fork: true, draft: true } });
    const { code, outputs } = await dispatch(scenario, '#1');
    expect([code, scenario.gate()?.state]).toEqual([1, 'failure']);
    expect(outputs).toMatchObject({ ref: 'refs/pull/1/head', sha: scenario.pullRequest.headSha });
    expect(scenario.anchors).toEqual(['src/average.js:3']);
  });

  it('takes the number from its form, and fails nothing for a merged pull request', async () => {
    const scenario = await startScenario({ opinions });
    scenario.pullRequest.mergeBy(() =>
      scenario.repository.switchTo('main').git('merge', 'feature'),
    );
    const { code, outputs, jobSummary } = await dispatch(scenario, '', { 'pull-request': 1 });
    expect([code, outputs['blocking-count'], scenario.gate()]).toEqual([0, '1', undefined]);
    expect(jobSummary).toContain(averageFinding().title);
  });

  it.each([
    ['1, 2', 'Give the number of one pull request'],
    ['0', 'The "pull-request" input is "0"'],
    ['99', 'pull request 99'],
    ['1', 'closed, and was not merged'],
  ])('fails for %j', async (number, explanation) => {
    const scenario = await startScenario();
    scenario.pullRequest.state = 'closed';
    const { code, log } = await dispatch(scenario, number);
    expect([code, scenario.gate(), scenario.model.requests]).toEqual([1, undefined, []]);
    expect(log).toContain(explanation);
  });

  it('checks the plans without a number, and an event’s own pull request comes first', () => {
    expect(jobForWorkflow('workflow_dispatch', {})).toEqual({ kind: 'plans' });
    const event = { action: 'opened', pull_request: { number: 2 } };
    expect(jobForWorkflow('pull_request', event, 1)).toMatchObject({ number: 2 });
  });
});

import { describe, expect, it } from '@jest/globals';
import { joinAnnouncements } from '../../src/tasks/announcement.js';
import { baseChangedPayload } from '../support/github/payloads.js';
import { pullRequestShape } from '../support/github/shapes.js';
import { averageFinding } from '../support/sample-change.js';
import { startScenario, type Scenario } from '../support/scenario.js';

const opinions = { correctness: [averageFinding({ severity: 'P0' })] };
const start = (pullRequest = {}) => startScenario({ as: 'action', opinions, pullRequest });

function runOf({ pullRequest }: Scenario, owner = 'example') {
  const head_repository = { owner: { login: owner } };
  return { head_branch: pullRequest.head, head_sha: pullRequest.headSha, head_repository };
}

function pushTo(scenario: Scenario, ref: string, after = scenario.pullRequest.headSha) {
  return scenario.run('push', { repository: scenario.payload().repository, ref, after });
}

describe('a workflow on another event', () => {
  it('reviews a head once, and then repeats its result', async () => {
    const scenario = await start();
    expect((await scenario.review('labeled')).gate?.state).toBe('failed');
    const calls = scenario.model.requests.length;
    const { repository } = scenario.payload();
    const outcomes = [
      await scenario.review('review_requested'),
      await scenario.review('edited'),
      await scenario.run('pull_request_review', scenario.payload('submitted')),
      await pushTo(scenario, 'refs/heads/feature'),
      await scenario.run('workflow_run', { repository, workflow_run: runOf(scenario) }),
    ];
    expect(outcomes.map(({ gate }) => gate?.state)).toEqual(outcomes.map(() => 'failed'));
    expect(scenario.model.requests).toHaveLength(calls);
    expect(scenario.github.statuses.filter(({ state }) => state !== 'failure')).toHaveLength(1);
  });

  it("finds a fork's pull request from the run that it started", async () => {
    const scenario = await start({ fork: true });
    const { repository } = scenario.payload();
    await scenario.run('workflow_run', { repository, workflow_run: runOf(scenario, 'author') });
    expect(scenario.gate()?.state).toBe('failure');
  });

  it('does not cover the failure of a draft that was reviewed on request', async () => {
    const scenario = await start({ draft: true });
    await scenario.command('/review');
    expect((await scenario.review('reopened')).gate?.state).toBe('failed');
    expect(scenario.gate()?.state).toBe('failure');
  });

  it('says so when the event names no change', async () => {
    const scenario = await start();
    await expect(pushTo(scenario, 'refs/heads/main')).rejects.toThrow('no open pull request');
    await expect(pushTo(scenario, 'refs/tags/v1')).rejects.toThrow('names no pull request');
    await expect(scenario.run('release', {})).rejects.toThrow('names no pull request');
    expect((await pushTo(scenario, 'refs/heads/gone', '0'.repeat(40))).gate).toBeNull();
  });
});

describe.each(['app', 'action'] as const)('an API that lags behind the event, in the %s', (as) => {
  function freeze({ github, pullRequest }: Scenario) {
    const body = pullRequestShape(github, pullRequest);
    github.intercept('pulls.get', { status: 200, body, times: 1 });
  }

  it.each([false, true])('is asked again for the head (fork: %s)', async (fork) => {
    const scenario = await startScenario({ as, opinions, pullRequest: { fork } });
    freeze(scenario);
    scenario.push({ 'notes.txt': 'More\n' });
    await scenario.review('synchronize');
    expect(scenario.gate()?.state).toBe('failure');
  });

  it.each([
    ['ready_for_review', { draft: true }, { draft: false }],
    ['reopened', { state: 'closed' }, { state: 'open' }],
  ])('is asked again after %s', async (action, before, after) => {
    const scenario = await startScenario({ as, opinions });
    Object.assign(scenario.pullRequest, before);
    freeze(scenario);
    Object.assign(scenario.pullRequest, after);
    await scenario.review(action);
    expect(scenario.gate()?.state).toBe('failure');
  });

  it('is asked again for the base', async () => {
    const scenario = await startScenario({ as, opinions });
    const { github, pullRequest, repository } = scenario;
    repository.switchTo('gone');
    pullRequest.base = 'gone';
    freeze(scenario);
    pullRequest.base = 'main';
    await scenario.run('pull_request', baseChangedPayload(github, pullRequest, 'gone'));
    expect(github.requestsTo('repos.compareCommitsWithBasehead')).toHaveLength(1);
    expect(scenario.gate()?.state).toBe('failure');
  });
});

it('waits for the latest of several events that one review answers', () => {
  const late = { head: 'old', baseRef: 'next', isReady: true, updatedAt: '2026-01-01T10:00:00Z' };
  const newest = { head: 'new', isReady: false, updatedAt: '2026-01-01T10:00:05Z' };
  expect(joinAnnouncements([newest, late])).toEqual({ ...newest, baseRef: 'next', isReady: true });
});

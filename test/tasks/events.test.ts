import { describe, expect, it } from '@jest/globals';
import { jobForEvent } from '../../src/tasks/jobs.js';
import { buildPayload } from '../support/github/payloads.js';
import { averageFinding } from '../support/sample-change.js';
import { startScenario } from '../support/scenario.js';

describe('events', () => {
  it.each(['app', 'action'] as const)('the %s posts a summary, a review and a gate', async (as) => {
    const scenario = await startScenario({ as, opinions: { correctness: [averageFinding()] } });
    const { pullRequest, github, login } = scenario;
    await scenario.review();

    const commit = pullRequest.headSha;
    expect(pullRequest.reviews).toMatchObject([{ author: login, state: 'COMMENTED', commit }]);
    expect(scenario.anchors).toEqual(['src/average.js:3']);
    expect(scenario.summary).toContain(
      `${github.serverUrl}/example/project/blob/${commit}/src/average.js#L3`,
    );
    expect(scenario.gate()).toEqual({ state: 'success', title: 'Ready with fixes: 1 P1' });
    expect(JSON.stringify([pullRequest.comments, github.checkRuns, github.statuses])).not.toContain(
      'github.com',
    );
    expect(scenario.warnings).toEqual([]);
  });

  it('edits the one summary on each later event, and leaves no review when clean', async () => {
    const scenario = await startScenario();
    for (const action of ['opened', 'reopened', 'ready_for_review', 'synchronize']) {
      const head = scenario.push({ 'notes.txt': action });
      await scenario.review(action);
      expect(scenario.summary).toContain(head.slice(0, 7));
      expect(scenario.gate(head)?.state).toBe('success');
    }
    expect(scenario.pullRequest.reviews).toEqual([]);
  });

  it('does nothing for other events, or comments that hold no command', async () => {
    const scenario = await startScenario();
    const comment = (login: string, type: string, body: string) =>
      buildPayload(scenario.github, 'issue_comment', 'created', {
        issue: { number: 1, pull_request: { url: scenario.pullRequest.url } },
        comment: { body, user: { login, type } },
      });
    await scenario.run('issue_comment', comment('other[bot]', 'Bot', '/review'));
    await scenario.run('issue_comment', comment('maintainer', 'User', 'Thanks for the /review.'));
    await scenario.review('closed');
    expect([...scenario.github.requests, ...scenario.model.requests]).toEqual([]);
  });

  it('leaves a pull request alone that was closed after its event', async () => {
    const scenario = await startScenario();
    const payload = scenario.payload();
    scenario.pullRequest.state = 'closed';
    await scenario.run('pull_request', payload);
    expect(scenario.github.requests.map(({ name }) => name)).toEqual(['pulls.get']);
  });

  it('reviews the current head when an old event arrives late', async () => {
    const scenario = await startScenario();
    const late = scenario.payload();
    const head = scenario.push({ 'notes.txt': 'later' });
    await scenario.run('pull_request', late);
    expect(scenario.github.checkRuns.map((run) => run.head_sha)).toEqual([head]);
  });

  it('asks for no review of an edit or a label as such', async () => {
    const scenario = await startScenario();
    const events = [
      scenario.payload('edited', { changes: { title: {} } }),
      scenario.payload('labeled'),
    ];
    expect(events.map((payload) => jobForEvent('pull_request', payload))).toEqual([null, null]);
  });

  it('names the field that a damaged event lacks', () => {
    expect(() => jobForEvent('pull_request', { action: 'opened' })).toThrow('"pull_request"');
  });
});

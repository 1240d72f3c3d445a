import { describe, expect, it } from '@jest/globals';
import { githubToken } from '../../rules/fake-secrets.js';
import { mergeGroupPayload } from '../../support/github/payloads.js';
import { AVERAGE, findingIn, manyFiles } from '../../support/sample-change.js';
import { startScenario, type Scenario } from '../../support/scenario.js';
import { BLOCKER, deleteSummary, holdBack, NOTE, startBlocked } from './scene.js';

async function runQueue(scenario: Scenario) {
  const group = scenario.push({}, 'queue');
  await scenario.run(
    'merge_group',
    mergeGroupPayload(scenario.github, scenario.pullRequest, group),
  );
  return scenario.gate(group);
}

describe('a dismissal', () => {
  const reworded = {
    ...BLOCKER,
    title: 'An empty list makes the average divide by zero',
    why: 'With an empty list the divisor is zero and the result is NaN.',
  };
  const renamed = { 'src/average.js': null, 'src/mean.js': AVERAGE['src/average.js'] };

  it('opens the gate with no model call, which resolving the thread does not', async () => {
    const { scenario, id, thread } = await startBlocked({ as: 'action' });
    thread.isResolved = true;
    await scenario.command('/review');
    expect(scenario.gate()?.state).toBe('failure');

    await scenario.command(`/review dismiss \`${id.toUpperCase()}\`: callers check first`);
    expect([scenario.gate()?.state, scenario.model.requests]).toEqual(['success', []]);
    expect(scenario.summary).toMatch(/with 1 dismissed finding[^]*maintainer.*callers check first/);
    expect(thread.comments[0]?.body).toContain('**Dismissed**');
  });

  it('of a made-up secret covers that value only', async () => {
    const withToken = (seed: string, above = '') => ({
      'src/client.js': `${above}connect('${githubToken(seed)}');\n`,
    });
    const scenario = await startScenario({ change: withToken('made up') });
    await scenario.review();
    await scenario.command('/review dismiss made up', { thread: scenario.pullRequest.threads[0] });
    scenario.push(withToken('made up', 'start();\n'));
    await scenario.review('synchronize');
    expect(scenario.gate()?.state).toBe('success');

    scenario.push(withToken('real', 'start();\n'));
    await scenario.review('synchronize');
    expect([scenario.gate()?.state, scenario.pullRequest.threads.length]).toEqual(['failure', 2]);
  });

  it('sticks through new wording, a deleted summary, the merge queue and a rename', async () => {
    const { scenario, id, thread } = await startBlocked();
    await scenario.command('/review dismiss callers check first', { thread });
    const expectDismissed = async () => {
      const { report } = await scenario.command('/review full');
      expect(report).toMatchObject({
        findings: [],
        dismissed: [{ finding: { id }, reason: 'callers check first' }],
      });
      expect([scenario.gate()?.state, scenario.pullRequest.threads.length]).toEqual(['success', 1]);
    };
    scenario.opinions.correctness = [reworded];
    await expectDismissed();
    deleteSummary(scenario);
    expect((await runQueue(scenario))?.state).toBe('success');
    await expectDismissed();

    scenario.push(renamed);
    scenario.opinions.correctness = [{ ...reworded, file: 'src/mean.js' }];
    await expectDismissed();
    deleteSummary(scenario);
    await expectDismissed();
  });

  it("is recorded outside its thread while the token's owner has a pending review", async () => {
    const scenario = await startScenario({ as: 'action', opinions: { correctness: [BLOCKER] } });
    const { github, pullRequest } = scenario;
    const permissions = { contents: 'read', pull_requests: 'write', statuses: 'write' } as const;
    const token = github.issueToken({ login: 'owner', permissions });
    await scenario.review('opened', { token });
    const pending = pullRequest.addPendingReview({ author: 'owner' });
    await scenario.command('/review dismiss', { thread: pullRequest.threads[0], token });
    expect(scenario.replies).toEqual([expect.stringContaining('Dismissed')]);
    expect(scenario.gate()?.state).toBe('success');
    expect(pullRequest.reviews).toContain(pending);
  });

  it('counts in a review that was already running, and passes no unread head', async () => {
    const { scenario, id } = await startBlocked();
    const { reached, release, opinion } = holdBack([BLOCKER]);
    scenario.opinions.correctness = opinion;
    scenario.push(NOTE);
    const running = scenario.review('synchronize');
    await reached;
    await scenario.command(`/review dismiss ${id}`);
    expect(scenario.gate()?.state).toBe('pending');
    expect(scenario.replies).toEqual([expect.stringContaining('no result on record')]);
    release();
    expect((await running).report?.dismissed).toHaveLength(1);
    expect(scenario.gate()?.state).toBe('success');
  });

  it("takes one finding only, and not the thread's for a slip in another id", async () => {
    const correctness = [0, 1].map((index) => findingIn(index, { severity: 'P0' }));
    const scenario = await startScenario({ change: manyFiles(2), opinions: { correctness } });
    const [first, second] = (await scenario.review()).report!.findings.map(({ id }) => id);
    const thread = scenario.pullRequest.threads[0];
    await scenario.command(`/review dismiss ${second!.slice(0, 5)}0`, { thread });
    expect(scenario.replies).toEqual([expect.stringContaining(`Did you mean \`${second}\`?`)]);
    await scenario.command(`/review dismiss ${first}, ${second}`);
    expect(scenario.replies[1]).toContain('nothing was dismissed');
    const { report } = await scenario.command(`/review dismiss ${second}`, { thread });
    expect(report?.findings).toMatchObject([{ id: first }]);
    expect(scenario.gate()?.state).toBe('failure');
  });
});

describe('an override', () => {
  const passed = { state: 'success', title: expect.stringMatching(/maintainer.*urgent fix/) };

  it('passes this head and its merge group, and no later head', async () => {
    const { scenario } = await startBlocked();
    const { event, payload } = scenario.comment('/review override urgent fix');
    await scenario.run(event, payload);
    expect([scenario.gate(), await runQueue(scenario)]).toEqual([passed, passed]);
    expect(scenario.model.requests).toEqual([]);
    expect(scenario.summary).toMatch(/maintainer.*urgent fix/);

    scenario.push(NOTE);
    await scenario.run(event, payload);
    expect(scenario.gate()).toBeUndefined();
    await scenario.review('synchronize');
    await scenario.run(event, payload);
    expect([scenario.gate()?.state, scenario.replies.length]).toEqual(['failure', 1]);
  });

  it.each(['app', 'action'] as const)('in the %s skips a push made while it waited', async (as) => {
    const { scenario, thread } = await startBlocked({ as });
    const waiting = [undefined, undefined, thread].map((place) =>
      scenario.comment('/review override urgent fix', { thread: place }),
    );
    scenario.push(NOTE);
    for (const { event, payload } of waiting) await scenario.run(event, payload);
    expect(scenario.replies).toEqual(Array(3).fill(expect.stringContaining('override again')));
    expect(scenario.gate()?.state).toBe('pending');
    await scenario.command('/review override\nurgent fix');
    expect(scenario.gate()).toEqual(passed);
  });

  it('skips an earlier commit that was forced back, or a base that was changed, while it waited', async () => {
    const { scenario, thread } = await startBlocked({ as: 'action' });
    const { repository, pullRequest } = scenario;
    const blocked = pullRequest.headSha;
    scenario.push(NOTE);
    const first = scenario.comment('/review override urgent fix');
    repository.git('reset', '--hard', blocked);
    pullRequest.addToTimeline('HeadRefForcePushedEvent');
    await scenario.run(first.event, first.payload);

    const second = scenario.comment('/review override urgent fix', { thread });
    repository.git('branch', 'release', 'main');
    pullRequest.base = 'release';
    pullRequest.addToTimeline('BaseRefChangedEvent');
    await scenario.run(second.event, second.payload);
    expect(scenario.replies).toEqual(Array(2).fill(expect.stringContaining('override again')));
    expect(scenario.gate()?.state).toBe('failure');

    await scenario.command('/review override urgent fix');
    expect(scenario.gate()).toEqual(passed);
  });

  it('holds with broken settings, through a later review and the merge queue', async () => {
    const { scenario } = await startBlocked({ as: 'action' });
    scenario.push({ '.github/conclave.yml': 'gate: [' }, 'main');
    await scenario.command('/review override urgent fix');
    expect(scenario.gate()).toEqual(passed);
    await expect(scenario.review('reopened')).rejects.toThrow('conclave.yml');
    expect([scenario.gate(), await runQueue(scenario)]).toEqual([passed, passed]);
  });
});

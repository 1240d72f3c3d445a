import { describe, expect, it } from '@jest/globals';
import { averageFinding } from '../support/sample-change.js';
import { startScenario } from '../support/scenario.js';

describe('settings on GitHub', () => {
  it.each(['app', 'action'] as const)('the %s leaves a draft pending until ready', async (as) => {
    const scenario = await startScenario({ as, pullRequest: { draft: true } });
    await scenario.review();
    expect(scenario.gate()).toEqual({ state: 'pending', title: expect.stringContaining('draft') });
    expect([...scenario.model.requests, ...scenario.pullRequest.comments]).toEqual([]);

    scenario.pullRequest.draft = false;
    await scenario.review('ready_for_review');
    expect(scenario.gate()?.state).toBe('success');
    expect(scenario.github.checkRuns.filter(({ status }) => status !== 'completed')).toEqual([]);
  });

  it('reviews a draft where they ask for it', async () => {
    const settings = 'skip: { drafts: false }';
    const scenario = await startScenario({ settings, pullRequest: { draft: true } });
    await scenario.review();
    expect(scenario.gate()).toEqual({ state: 'success', title: 'Ready: no findings' });
  });

  it('passes an exempt author, and says so', async () => {
    const settings = 'skip: { authors: ["Dependabot[bot]"] }';
    const scenario = await startScenario({ settings, pullRequest: { author: 'dependabot[bot]' } });
    await scenario.review();
    expect(scenario.gate()).toEqual({ state: 'success', title: expect.stringContaining('exempt') });
    expect(scenario.model.requests).toEqual([]);
  });

  it('come from the tip of the base, not from the merge base', async () => {
    const scenario = await startScenario({ opinions: { correctness: [averageFinding()] } });
    scenario.push({ '.github/conclave.yml': 'gate: { fail_on: P1 }' }, 'main');
    await scenario.review();
    expect(scenario.gate()).toEqual({ state: 'failure', title: 'Not ready: 1 P1' });
  });

  it('fail the gate when broken, with the line and the nearest key', async () => {
    const scenario = await startScenario({ settings: 'gate:\n  fail_in: P1\n' });
    await expect(scenario.review()).rejects.toThrow(/conclave\.yml:2[^]*fail_on/);
    expect(scenario.github.checkRuns).toMatchObject([
      { conclusion: 'failure', output: { summary: expect.stringMatching(/fail\\?_on/) } },
    ]);
    expect(scenario.model.requests).toEqual([]);
  });
});

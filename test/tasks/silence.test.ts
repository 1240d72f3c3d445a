import { describe, expect, it } from '@jest/globals';
import type { Report } from '../../src/report/report.js';
import { isClean } from '../../src/tasks/publish/stay-silent.js';
import { averageFinding } from '../support/sample-change.js';
import { startScenario, type Opinions } from '../support/scenario.js';

const settings = 'comment_when_clean: false\ngate: { on_incomplete: pass }';

describe('with comment_when_clean off', () => {
  it.each(['app', 'action'] as const)('the %s only sets its gate on a clean change', async (as) => {
    const scenario = await startScenario({ as, settings });
    const { report } = await scenario.review();
    expect(scenario.gate()).toEqual({ state: 'success', title: 'Ready: no findings' });
    expect([...scenario.pullRequest.comments, ...scenario.pullRequest.reviews]).toEqual([]);

    const criteria = [{ text: 'Rounds', mark: 'not-met', reason: '', evidence: null }];
    const toSee = [
      { secretsInHistory: [{ commit: report!.head, file: 'a.js', line: 1, name: 'GitHub token' }] },
      { completion: { criteria, outOfScope: [] } },
      { manualChecks: [averageFinding()] },
    ];
    expect(toSee.filter((part) => isClean({ ...report, ...part } as Report))).toEqual([]);
  });

  it.each<[string, Opinions]>([
    ['a finding that does not block', { correctness: [averageFinding({ severity: 'P2' })] }],
    ['an incomplete review that may pass', { '*': { status: 401 } }],
  ])('%s is posted', async (_, opinions) => {
    const scenario = await startScenario({ settings, opinions });
    await scenario.review();
    expect(scenario.gate()?.state).toBe('success');
    expect(scenario.summary).toBeDefined();
  });

  it('a command is answered, and a summary that exists is kept up to date', async () => {
    const scenario = await startScenario({ settings });
    await scenario.review();
    await scenario.command('/review');
    expect(scenario.summary).toContain('no findings');
    const head = scenario.push({ 'notes.txt': 'later' });
    await scenario.review('synchronize');
    expect(scenario.summary).toContain(head.slice(0, 7));
  });
});

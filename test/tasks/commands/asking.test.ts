import { describe, expect, it } from '@jest/globals';
import { findCommands } from '../../../src/tasks/commands/find-commands.js';
import { personaOf } from '../../support/panel-script.js';
import { AVERAGE } from '../../support/sample-change.js';
import { startScenario, type Scenario } from '../../support/scenario.js';
import { BLOCKER, NOTE, startBlocked } from './scene.js';

/** The personas that were asked since the last call. */
function asked({ model }: Scenario) {
  return [...new Set(model.requests.splice(0).flatMap((each) => personaOf(each) ?? []))].sort();
}

describe('asking for a review', () => {
  it('reads what is new, or with "full" everything, even in a draft', async () => {
    const scenario = await startScenario({ pullRequest: { draft: true } });
    scenario.opinions.correctness = [BLOCKER];
    await scenario.command('/REVIEW');
    expect(asked(scenario)).toContain('correctness');
    await scenario.command('/review');
    expect(scenario.model.requests).toEqual([]);
    await scenario.command('Once more.\r\n/Review Full\r\n');
    expect(asked(scenario)).toContain('correctness');
    expect([scenario.anchors, scenario.replies]).toEqual([['src/average.js:3'], []]);
    expect(scenario.gate()?.state).toBe('failure');
  });

  it('does not let a part of the panel stand in for the whole', async () => {
    const scenario = await startScenario({ as: 'action' });
    const { report } = await scenario.command('/review only Security, `testing`');
    expect(asked(scenario)).toEqual(['security', 'testing']);
    expect([report?.status, scenario.gate()?.state]).toEqual(['partial', 'failure']);

    await scenario.command('/review');
    expect(asked(scenario)).toContain('correctness');
    await scenario.command('/review only security');
    expect(scenario.summary).toContain('reviewed by security, correctness');
    expect(scenario.gate()?.state).toBe('success');
  });

  it("does not let a part of the panel clear another persona's finding", async () => {
    const { scenario, id } = await startBlocked();
    const resolution = { json: { findings: [{ id, status: 'resolved', reason: 'Guarded.' }] } };
    scenario.opinions = { resolution };
    scenario.push({
      'src/average.js': AVERAGE['src/average.js'].replace('.length', '.length || 0'),
    });
    for (const text of ['/review only security', '/review skip correctness']) {
      const { report } = await scenario.command(text);
      expect(asked(scenario)).not.toContain('correctness');
      expect(report?.findings).toMatchObject([{ id, blocking: true }]);
    }
    await scenario.command('/review');
    expect(scenario.gate()?.state).toBe('success');
  });

  it('shows the panel and its cost, and with "triage: confirm" waits for a go-ahead', async () => {
    const scenario = await startScenario({ settings: 'triage: confirm\n' });
    await scenario.command('/review triage');
    expect(scenario.replies).toEqual([expect.stringMatching(/tokens[^]*correctness/)]);
    expect(scenario.gate()).toBeUndefined();

    await scenario.review();
    scenario.push(NOTE);
    await scenario.review('synchronize');
    const proposals = scenario.pullRequest.comments.filter(({ body }) => body.includes(':triage:'));
    expect(proposals).toMatchObject([{ body: expect.stringContaining('2 changed files') }]);
    expect([scenario.gate()?.state, asked(scenario)]).toEqual(['pending', []]);

    await scenario.command('/review');
    await scenario.review('reopened');
    expect(scenario.gate()?.state).toBe('success');
  });

  it('leaves pushes pending from "pause" to "resume"', async () => {
    const scenario = await startScenario({ as: 'action' });
    await scenario.command('/review pause');
    scenario.push(NOTE);
    await scenario.review('synchronize');
    expect(scenario.gate()).toEqual({ state: 'pending', title: expect.stringContaining('Paused') });
    expect(scenario.model.requests).toEqual([]);

    const { event, payload } = scenario.comment('/review resume');
    await scenario.run(event, payload);
    await scenario.command('/review pause');
    await scenario.run(event, payload);
    expect(scenario.gate()?.state).toBe('success');
  });
});

describe('a question', () => {
  it('is answered with checked links, in a thread about its finding', async () => {
    const { scenario, thread } = await startBlocked();
    const citations = [
      { file: 'src/average.js', line: 1, quote: BLOCKER.quote },
      { file: 'src/average.js', line: 2, quote: 'if (values.length === 0) return 0;' },
      { file: 'src/invented.js', line: 1, quote: 'guard(values);' },
    ];
    const answer = 'Yes, @maintainer.\n/review override said the model';
    scenario.opinions.answer = { json: { answer, citations } };
    await scenario.command('/review ask Can the list\nbe empty? I use scripted-model-key');
    await scenario.command('/review ask Why?', { thread });

    const [general, inThread] = scenario.model.requests.map(({ text }) => text);
    expect(general).toContain('Can the list\nbe empty?');
    expect(general).not.toMatch(/scripted-model-key|Division by zero/);
    expect(inThread).toContain(BLOCKER.why);
    const reply = scenario.replies[0]!;
    expect(reply.match(/\/blob\/[^)]+/g)).toEqual([
      `/blob/${scenario.pullRequest.headSha}/src/average.js#L3`,
    ]);
    expect(findCommands(reply)).toEqual([]);
    expect(reply).not.toContain(' @maintainer');
    expect(thread.comments.at(-1)?.body).toContain(reply);

    scenario.opinions.answer = { status: 401 };
    await expect(scenario.command('/review ask Again?')).rejects.toThrow('no answer');
    expect(scenario.replies.at(-1)).toContain('no answer');
    expect(scenario.github.checkRuns).toHaveLength(1);
  });
});

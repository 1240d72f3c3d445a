import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from '@jest/globals';
import { parse } from 'yaml';
import { runAction } from '../../support/action-runner.js';
import { MANIFEST, startApp } from '../../support/app-server.js';
import { baseChangedPayload, mergeGroupPayload } from '../../support/github/payloads.js';
import { PROJECT } from '../../support/product.js';
import { startScenario } from '../../support/scenario.js';
import { BLOCKER, holdBack } from './scene.js';

const read = (path: string) => readFileSync(`${PROJECT}/${path}`, 'utf8');
const workflow = parse(/```yaml\n([^]*?)```/.exec(read('docs/action.md'))![1]!);

/** The workflow keeps to the part of GitHub's expression language that is also JavaScript. */
function evaluate(expression: string, event: unknown) {
  const contains = (text: string, part: string) => text.toLowerCase().includes(part);
  const source = expression.replace(/(?<=\w)\.(?=\w)/g, '?.');
  return runInNewContext(source, { github: { event, sha: 'commit' }, contains });
}

describe('the workflow to paste', () => {
  it('queues pushes and commands together, and starts nothing for other comments', async () => {
    const scenario = await startScenario();
    const { github, pullRequest } = scenario;
    const { if: condition, concurrency } = workflow.jobs.review;
    const groupOf = (event: unknown) =>
      evaluate(condition, event) ? evaluate(/{{(.*)}}/.exec(concurrency.group)![1]!, event) : null;
    const thread = pullRequest.addThread({ path: 'src/average.js', line: 3, body: 'Why?' });
    const command = scenario.comment('/REVIEW');
    const inThread = scenario.comment('/review dismiss', { thread });
    const started = [
      scenario.payload('synchronize'),
      baseChangedPayload(github, pullRequest, 'main'),
      command.payload,
      inThread.payload,
      mergeGroupPayload(github, pullRequest),
    ];
    const skipped = [
      scenario.payload('edited', { changes: { title: { from: 'Old' } } }),
      scenario.comment('Looks good.').payload,
      scenario.comment('Looks good.', { thread }).payload,
      scenario.comment('/review', { author: 'other[bot]' }).payload,
      { ...command.payload, issue: { number: 2 } },
    ];
    expect(started.map(groupOf)).toEqual([1, 1, 1, 1, 'commit']);
    expect(skipped.map(groupOf)).toEqual(skipped.map(() => null));
    expect(concurrency).toEqual({ group: expect.any(String), queue: 'max' });
    expect(workflow.concurrency).toBeUndefined();
    for (const events of [Object.keys(workflow.on), MANIFEST.default_events]) {
      expect(events).toEqual(expect.arrayContaining([command.event, inThread.event]));
    }
  });

  it('is the one that this repository runs, but for its steps', () => {
    const review = { ...workflow.jobs.review, steps: expect.any(Array) };
    expect(parse(read('.github/workflows/review.yml'))).toEqual({ ...workflow, jobs: { review } });
  });
});

describe('the built product', () => {
  it("as the Action, reviews a fork on request and explains a thread's weak token", async () => {
    const opinions = { correctness: [BLOCKER] };
    const scenario = await startScenario({ opinions, pullRequest: { fork: true } });
    const { code, outputs } = await runAction(scenario, scenario.comment('/review'));
    expect([code, outputs.verdict, scenario.gate()?.state]).toEqual([0, 'not-ready', 'failure']);

    const refused = await runAction(scenario, {
      ...scenario.comment('/review dismiss', { thread: scenario.pullRequest.threads[0] }),
      inputs: { 'github-token': scenario.github.readOnlyToken },
    });
    expect([refused.code, scenario.gate()?.state]).toEqual([1, 'failure']);
    expect(refused.log).toMatch(/pull-requests: write[^]*outside any thread/);
  });

  it('as the App, reacts during a review, cancels nothing, and keeps commands in order', async () => {
    const { reached, release, opinion } = holdBack([BLOCKER]);
    const scenario = await startScenario({ opinions: { correctness: opinion } });
    const app = await startApp(scenario);
    const post = (text: string) => {
      const { event, payload } = scenario.comment(text);
      return app.post(event, payload);
    };
    await post('/review');
    await reached;
    await (await post('Looks good.')).handled();

    // The first command's permission check is held until the second has its reaction.
    const { github } = scenario;
    const reacted = new Promise((resolve) =>
      github.before('reactions.createForIssueComment', resolve),
    );
    const checking = new Promise<void>((resolve) =>
      github.before('repos.getCollaboratorPermissionLevel', () => (resolve(), reacted)),
    );
    await post('/review pause');
    await checking;
    const last = await post('/review override urgent fix');
    await reacted;
    expect([scenario.gate()?.state, scenario.replies]).toEqual(['pending', []]);

    release();
    await last.handled();
    expect(scenario.replies).toEqual([
      expect.stringContaining('paused'),
      expect.stringContaining('urgent fix'),
    ]);
    expect(github.checkRuns.map(({ conclusion }) => conclusion)).toEqual(['failure', 'success']);
    expect(scenario.anchors).toEqual(['src/average.js:3']);
  });
});

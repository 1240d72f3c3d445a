import { readFileSync } from 'node:fs';
import { describe, expect, it } from '@jest/globals';
import { parse } from 'yaml';
import { runAction, startAction } from '../support/action-runner.js';
import { mergeGroupPayload } from '../support/github/payloads.js';
import { PROJECT } from '../support/product.js';
import { averageFinding } from '../support/sample-change.js';
import { silence, startScenario } from '../support/scenario.js';

const opinions = { correctness: [averageFinding()] };
const definition = parse(readFileSync(`${PROJECT}/action.yml`, 'utf8'));

describe('the Action', () => {
  it('reports through comments, status, outputs, annotations and job summary', async () => {
    const scenario = await startScenario({ opinions });
    const { code, outputs, commands, jobSummary } = await runAction(scenario, {
      inputs: { 'fail-on': 'high' },
    });

    expect(code).toBe(1);
    expect(scenario.anchors).toEqual(['src/average.js:3']);
    expect(scenario.github.statuses).toMatchObject([
      { context: 'conclave', state: 'pending', target_url: expect.stringMatching(/runs\/9$/) },
      {
        sha: scenario.pullRequest.headSha,
        state: 'failure',
        target_url: expect.stringContaining('#issuecomment'),
      },
    ]);
    expect(Object.keys(outputs)).toEqual(Object.keys(definition.outputs));
    expect(outputs).toMatchObject({
      verdict: 'not-ready',
      status: 'complete',
      'blocking-count': '1',
      ref: 'refs/pull/1/head',
      sha: scenario.pullRequest.headSha,
    });
    const read = (name: string) => JSON.parse(readFileSync(outputs[name]!, 'utf8'));
    expect(read('report-path').findings).toHaveLength(1);
    expect(read('sarif-path').runs[0].results).toHaveLength(1);
    expect(commands[0]).toMatchObject({
      name: 'error',
      properties: expect.stringContaining('file=src/average.js,line=3,endLine=3'),
    });
    expect(jobSummary).toContain(averageFinding().why);
  });

  it("gives a result on a fork's read-only token", async () => {
    const scenario = await startScenario({ opinions, pullRequest: { fork: true } });
    const inputs = { 'github-token': scenario.github.readOnlyToken };
    const { code, commands, jobSummary } = await runAction(scenario, { inputs });
    expect(code).toBe(0);
    for (const text of [
      averageFinding().why,
      'pull-requests: write',
      'statuses: write',
      'a fork',
    ]) {
      expect(jobSummary).toContain(text);
    }
    expect(commands).toContainEqual(
      expect.objectContaining({ name: 'warning', message: averageFinding().why }),
    );
  });

  it.each([
    ['no model', { model: '' }, '"model" input'],
    ['no key', { model: 'openai:scripted', 'api-key': '' }, '"api-key" input'],
  ])('is incomplete with %s', async (_, inputs, remedy) => {
    const scenario = await startScenario();
    const { code, outputs } = await runAction(scenario, { inputs });
    expect([code, outputs.verdict, scenario.gate()?.state]).toEqual([1, 'unknown', 'failure']);
    expect(scenario.summary).toContain(remedy);
  });

  it('passes on rules alone with the model "none", in a merge queue too', async () => {
    const scenario = await startScenario();
    const group = scenario.push({}, 'queue');
    const payload = mergeGroupPayload(scenario.github, scenario.pullRequest, group);
    const inputs = { model: 'none' };
    const { code, outputs } = await runAction(scenario, { event: 'merge_group', payload, inputs });
    expect([code, outputs.ref, outputs.sha]).toEqual([0, payload.merge_group.head_ref, group]);
    expect(scenario.gate(group)).toEqual({
      state: 'success',
      title: expect.stringContaining('rules only'),
    });
  });

  it('names the pull request and its head for a review that a comment started', async () => {
    const scenario = await startScenario();
    const { event, payload } = scenario.comment('/review');
    const environment = { GITHUB_REF: 'refs/heads/main' };
    const { outputs } = await runAction(scenario, { event, payload, environment });
    expect(outputs).toMatchObject({ ref: 'refs/pull/1/head', sha: scenario.pullRequest.headSha });
  });

  it('has the runner mask the values of headers, before anything else is printed', async () => {
    const scenario = await startScenario();
    const headers = { 'x-gateway': 'Bearer gateway-token-1', 'x-retries': '1' };
    const inputs = { 'model-headers': JSON.stringify(headers, null, 2) };
    const { log } = await runAction(scenario, { inputs });
    expect(log).toMatch(
      /^::add-mask::Bearer gateway-token-1\n::add-mask::gateway-token-1\n(?!::add-mask)/,
    );
  });

  it('passes headers, options and reasoning to the model, and falls back when it is gone', async () => {
    const gone = { status: 404, body: { error: { code: 'model_not_found' } } };
    const scenario = await startScenario({
      opinions: { '*': ({ body }) => (body.model === 'spare' ? [] : gone) },
    });
    const inputs = {
      'model-fallback': 'openai-compatible:spare',
      'model-headers': '{"x-team": "billing"}',
      'model-options': '{"seed": 7}',
      reasoning: 'low',
    };
    const { outputs } = await runAction(scenario, { inputs });
    expect(outputs.status).toBe('complete');
    expect(scenario.model.requests[0]).toMatchObject({
      headers: { 'x-team': 'billing' },
      body: { seed: 7, reasoning_effort: 'low' },
    });
  });

  it('skips an event that needs no review', async () => {
    const scenario = await startScenario();
    const { code, outputs } = await runAction(scenario, { payload: scenario.payload('closed') });
    expect([code, outputs.status, scenario.github.requests]).toEqual([0, 'skipped', []]);
  });

  it.each([
    [{ 'fail-on': 'sometimes' }, 'P0, P1'],
    [{ config: 'missing.yml' }, 'missing.yml'],
    [{ 'github-token': 'expired' }, 'Bad credentials'],
  ])('explains the bad input %j', async (inputs, explanation) => {
    const scenario = await startScenario();
    const result = await runAction(scenario, { inputs: { ...inputs, model: 'none' } });
    expect([result.code, result.outputs.status]).toEqual([1, 'failed']);
    expect(result.commands).toMatchObject([{ message: expect.stringContaining(explanation) }]);
    expect(result.jobSummary).toContain(explanation);
  });

  it('concludes the status when the job is cancelled', async () => {
    const { reached, opinion } = silence();
    const scenario = await startScenario({ opinions: { '*': opinion } });
    const { child, result } = startAction(scenario);
    await reached;
    child.kill('SIGINT');
    expect((await result).code).toBe(1);
    expect(scenario.gate()).toEqual({
      state: 'failure',
      title: expect.stringContaining('stopped'),
    });
  });
});

import { describe, expect, it } from '@jest/globals';
import { AVERAGE, averageFinding } from '../support/sample-change.js';
import { startScenario } from '../support/scenario.js';

const opinions = { correctness: [averageFinding({ severity: 'P0' })] };
const NO_ENDPOINT = { status: 404, times: Infinity };

describe('a GitHub that lacks', () => {
  it.each([
    ['a GraphQL field', 'app', null],
    ['GraphQL', 'action', null],
    ['GraphQL', 'action', 'owner'],
  ] as const)('%s holds the conversation through REST (%s, as %s)', async (lack, as, login) => {
    const scenario = await startScenario({ as, opinions });
    const { github, pullRequest } = scenario;
    const permissions = { contents: 'read', pull_requests: 'write', statuses: 'write' } as const;
    const token = login === null ? undefined : github.issueToken({ login, permissions });
    const errors = [{ message: "Field 'subjectType' doesn't exist on type" }];
    if (lack === 'GraphQL') github.intercept('graphql', NO_ENDPOINT);
    else {
      const fault = { status: 200, body: { errors }, times: Infinity };
      github.intercept(({ body }) => /subjectType/.test(body.query), fault);
    }
    for (let count = 0; count < 100; count++) pullRequest.addComment({ body: 'Nice' });

    await scenario.review('opened', { token });
    await scenario.command('/review full', { token });
    expect([scenario.gate()?.state, scenario.anchors]).toEqual(['failure', ['src/average.js:3']]);
    const [thread] = pullRequest.threads;
    await scenario.command('/review dismiss', { thread, token });
    expect(scenario.summary).toContain('Ready');
    expect(thread?.comments[0]?.body).toContain('**Dismissed**');
    expect([scenario.gate()?.state, scenario.warnings]).toEqual(['success', []]);
  });

  it('any way to tell whose token it is fails the gate, and posts nothing', async () => {
    const scenario = await startScenario();
    scenario.github.intercept('graphql', NO_ENDPOINT);
    await expect(scenario.review()).rejects.toThrow('read the comments');
    expect([scenario.gate()?.state, scenario.summary]).toEqual(['failure', undefined]);
  });

  it('a comparison, as for a huge diff, leaves the merge base to git', async () => {
    const scenario = await startScenario({ opinions });
    const base = scenario.pullRequest.baseSha;
    scenario.repository.switchTo('feature').commit({ 'note.txt': 'a\n' }, 'Add a memorable note');
    scenario.push({ 'later.txt': 'b\n' }, 'main');
    scenario.github.intercept('repos.compareCommitsWithBasehead', { status: 422 });
    const { report } = await scenario.review();
    expect(report).toMatchObject({ base, status: 'complete', verdict: 'not-ready' });
    expect(report?.files.map(({ path }) => path)).toEqual(['note.txt', ...Object.keys(AVERAGE)]);
    expect(scenario.model.requests[0]?.text).toContain('Add a memorable note');
  });
});

import { describe, expect, it, jest } from '@jest/globals';
import { appEnvironment, MANIFEST, startApp } from '../support/app-server.js';
import {
  checkRunRerequestedPayload,
  checkSuiteRerequestedPayload,
  mergeGroupPayload,
} from '../support/github/payloads.js';
import { conclave } from '../support/product.js';
import { averageFinding } from '../support/sample-change.js';
import { startScenario } from '../support/scenario.js';

const opinions = { correctness: [averageFinding()] };
const keyEdge = (word: string) => `-----${word} PRIVATE KEY-----`;

jest.setTimeout(180_000);

describe('the App', () => {
  it('asks for the least permissions', () => {
    expect(MANIFEST.default_permissions).toEqual({
      metadata: 'read',
      contents: 'read',
      pull_requests: 'write',
      issues: 'write',
      checks: 'write',
      merge_queues: 'read',
    });
  });

  it('knows its own comments where there is no GraphQL', async () => {
    const scenario = await startScenario({ opinions });
    scenario.github.intercept('graphql', { status: 404, times: Infinity });
    const app = await startApp(scenario);
    await app.send('pull_request', scenario.payload());
    await app.send('pull_request', scenario.payload('reopened'));
    expect([scenario.gate()?.state, scenario.anchors]).toEqual(['success', ['src/average.js:3']]);
    expect(scenario.pullRequest.comments).toHaveLength(1);
  });

  it('takes a fork through review, both kinds of re-run and the merge queue', async () => {
    const scenario = await startScenario({ opinions, pullRequest: { fork: true } });
    const { github, pullRequest } = scenario;
    const app = await startApp(scenario);

    expect((await app.post('pull_request', scenario.payload(), 'wrong secret')).status).toBe(400);
    await app.send('ping', { zen: 'Keep it simple.' });
    await app.send('check_suite', { action: 'completed', check_suite: { app: { id: null } } });
    expect(github.requests.map(({ name }) => name)).toEqual(['apps.listWebhookDeliveries']);
    github.requests.length = 0;

    await app.send('pull_request', scenario.payload());
    expect(github.requests.length).toBeLessThanOrEqual(15);
    await app.send('check_run', checkRunRerequestedPayload(github, github.checkRuns[0]!));
    await app.send('check_suite', checkSuiteRerequestedPayload(github, pullRequest.headSha));
    const group = scenario.push({}, 'queue');
    await app.send('merge_group', mergeGroupPayload(github, pullRequest, group));

    const head = pullRequest.headSha;
    expect(github.checkRuns).toMatchObject(
      [head, head, head, group].map((head_sha) => ({
        name: 'Conclave',
        head_sha,
        conclusion: 'success',
      })),
    );
    expect(scenario.anchors).toEqual(['src/average.js:3']);
    expect(github.requestsTo('apps.createInstallationAccessToken')).toHaveLength(1);
    expect(app.log()).toContain('example/project#1: Ready with fixes');
    for (const token of github.tokens.keys()) expect(app.log()).not.toContain(token);
  });

  it('re-runs a suite by its own runs alone, and is incomplete with no model named', async () => {
    const scenario = await startScenario();
    const { github, pullRequest } = scenario;
    const app = await startApp(scenario, { CONCLAVE_MODEL: undefined });
    github.checkRuns.push({
      id: 1,
      name: 'Conclave',
      head_sha: pullRequest.headSha,
      external_id: `v1/queue/1/${pullRequest.baseSha}`,
      status: 'completed',
      conclusion: 'failure',
      app: { slug: 'github-actions' },
    });
    await app.send('check_suite', checkSuiteRerequestedPayload(github, pullRequest.headSha));
    expect(github.checkRuns.slice(1)).toMatchObject([
      { external_id: 'v1/pull/1', conclusion: 'failure' },
    ]);
    expect(scenario.summary).toContain('No model is named');
  });

  it.each([
    [{ WEBHOOK_SECRET: '' }, 'WEBHOOK_SECRET'],
    [{ CONCLAVE_MODEL: 'openai:scripted', CONCLAVE_API_KEY: '' }, 'API_KEY'],
    [{ NODE_ENV: 'production', APP_ID: '' }, 'APP_ID'],
    [{ APP_ID: 'Iv23client' }, 'not the Client ID'],
    [{ PRIVATE_KEY: ['BEGIN', 'END'].map(keyEdge).join('\n') }, 'private key is missing or'],
    [{ CONCLAVE_DATA_DIR: '/dev/null/data' }, 'Set CONCLAVE_DATA_DIR'],
    [{ CONCLAVE_ROLE: 'worker' }, 'DATABASE_URL'],
    [{ CONCLAVE_DAILY_TOKENS: '1e6' }, 'CONCLAVE_DAILY_TOKENS'],
  ])('refuses to start with %j', async (mistake, name) => {
    const environment = { ...(await appEnvironment(await startScenario())), ...mistake };
    const { code, stderr } = await conclave(['serve'], { environment });
    expect(code).toBe(2);
    expect(stderr).toContain(name);
  });
});

import { once } from 'node:events';
import { expect, jest, test } from '@jest/globals';
import { startAction } from '../support/action-runner.js';
import { startApp } from '../support/app-server.js';
import { BUILD, startNode } from '../support/product.js';
import { startScenario } from '../support/scenario.js';

jest.setTimeout(120_000);

/** GitHub takes the request of the first fetch, and never answers. */
async function stalled() {
  const scenario = await startScenario();
  const reached = new Promise<void>((resolve) => {
    scenario.github.before('git', () => new Promise<void>(() => resolve()));
  });
  return { scenario, reached };
}

test('SIGTERM during a fetch ends the command line', async () => {
  const { scenario, reached } = await stalled();
  const { apiUrl, actionsToken } = scenario.github;
  const child = startNode([`${BUILD}/cli.js`, 'review', '--pr', 'example/project#1'], {
    environment: { GITHUB_API_URL: apiUrl, GITHUB_TOKEN: actionsToken },
  });
  await reached;
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([143, null]);
});

test('SIGTERM during a fetch ends the Action, which fails its status', async () => {
  const { scenario, reached } = await stalled();
  const { child, result } = startAction(scenario);
  await reached;
  child.kill('SIGTERM');
  expect((await result).code).toBe(1);
  expect(scenario.gate()).toEqual({ state: 'failure', title: expect.stringContaining('stopped') });
});

test('SIGTERM during a fetch ends the App, which hands the review back', async () => {
  const { scenario, reached } = await stalled();
  const app = await startApp(scenario, { CONCLAVE_GRACE_SECONDS: '0' });
  await app.post('pull_request', scenario.payload());
  await reached;
  app.child.kill('SIGTERM');
  expect(await app.exited).toBe(0);
  expect(app.log()).toContain('Handed back');
});

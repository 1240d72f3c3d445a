import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { promisify } from 'node:util';
import { expect, test } from '@jest/globals';
import { Probot } from 'probot';
import * as payloads from '../support/github/payloads.js';
import { CLEAN_ENVIRONMENT, TestRepository } from '../support/repository.js';
import { startScene } from './scene.js';

function fetchInto(clone: TestRepository, url: string, token: string, target: string) {
  const credentials = Buffer.from(`x-access-token:${token}`).toString('base64');
  const header = `http.extraHeader=Authorization: Basic ${credentials}`;
  const env = { ...CLEAN_ENVIRONMENT, GIT_TERMINAL_PROMPT: '0' };
  const commandLine = ['-c', header, 'fetch', '--depth=1', url, target];
  return promisify(execFile)('git', commandLine, { cwd: clone.path, env });
}

test("git fetches a fork's commit by id, shallowly, and only with a token", async () => {
  const { github } = await startScene();
  const { headSha } = github.openPullRequest({ head: 'feature', fork: true });
  const { cloneUrl, readOnlyToken } = github;
  const clone = new TestRepository();
  await expect(fetchInto(clone, cloneUrl, 'expired', headSha)).rejects.toThrow(/Username/);
  await expect(fetchInto(clone, cloneUrl, readOnlyToken, 'feature')).rejects.toThrow(/remote ref/);
  await fetchInto(clone, cloneUrl, readOnlyToken, headSha);
  expect(clone.git('rev-list', headSha)).toBe(headSha);
  expect(github.requests).toEqual([]);
});

test('Probot accepts a delivery, gets an installation token and answers as the App', async () => {
  const { github, pullRequest } = await startScene();
  const { id: appId, privateKey } = github.app;
  const baseUrl = github.apiUrl;
  const probot = new Probot({ appId, privateKey, baseUrl, secret: 'secret', logLevel: 'fatal' });
  probot.on('pull_request.edited', async ({ octokit, payload, ...context }) => {
    const body = `${context.name} from ${payload.changes.base?.ref.from}`;
    const { owner, name: repo } = payload.repository;
    await octokit.rest.issues.createComment({
      owner: owner.login,
      repo,
      issue_number: payload.number,
      body,
    });
  });
  const server = createServer(await probot.getNodeMiddleware()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}${probot.webhookPath}`;
  const payload = payloads.baseChangedPayload(github, pullRequest, 'feature');
  const { status } = await payloads.deliver(url, 'secret', 'pull_request', payload);
  server.close().closeAllConnections();
  expect(status).toBe(200);
  expect(pullRequest.comments).toMatchObject([
    { author: 'conclave[bot]', body: 'pull_request from feature' },
  ]);
});

test('an installation token needs a signed JSON web token', async () => {
  const { github } = await startScene();
  const url = `${github.apiUrl}/app/installations/${github.app.installationId}/access_tokens`;
  const response = await fetch(url, { method: 'POST', headers: { authorization: 'Bearer a.b.c' } });
  expect(response.status).toBe(401);
});

test('payloads point at the fake', async () => {
  const { github, pullRequest } = await startScene();
  const { headSha, baseSha } = pullRequest;
  const run = {
    id: 1,
    name: 'Conclave',
    head_sha: headSha,
    external_id: '1',
    status: 'completed',
    conclusion: 'failure',
    app: { slug: 'conclave' },
  };
  const all = [
    payloads.pullRequestPayload(github, pullRequest, 'synchronize'),
    payloads.checkRunRerequestedPayload(github, run),
    payloads.checkSuiteRerequestedPayload(github, headSha),
    payloads.mergeGroupPayload(github, pullRequest),
  ];
  expect(all).toMatchObject([
    { before: baseSha, after: headSha, pull_request: { head: { sha: headSha } } },
    { check_run: { external_id: '1', pull_requests: [{ number: 1 }] } },
    { check_suite: { head_sha: headSha, app: { id: github.app.id } } },
    { merge_group: { head_sha: headSha, base_ref: 'refs/heads/main' } },
  ]);
  for (const { repository, installation } of all) {
    expect([repository.clone_url, installation.id]).toEqual([
      github.cloneUrl,
      github.app.installationId,
    ]);
  }
  expect(JSON.stringify(all)).not.toContain('https://api.github.com');
});

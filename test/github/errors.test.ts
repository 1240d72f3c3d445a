import { inspect } from 'node:util';
import { expect, test } from '@jest/globals';
import { checkRunGate } from '../../src/github/check-run-gate.js';
import { commitStatusGate } from '../../src/github/commit-status-gate.js';
import { pullRequestClient } from '../../src/github/pull-request-client.js';
import { ConclaveError } from '../../src/support/errors.js';
import { failureOf, startScene } from './scene.js';

test('a bad token: what was being done, the cause and the remedy', async () => {
  const { clientWith } = await startScene();
  const error = await failureOf(clientWith('expired').get());
  expect(error).toBeInstanceOf(ConclaveError);
  expect(error).toMatchObject({ name: 'GitHubError', kind: 'credentials', status: 401 });
  expect(error.message).toMatch(
    /^Could not read pull request 1 in example\/project: GitHub answered 401 \(Bad credentials\)\. Supply a valid token/,
  );
});

test('a token that is missing or cannot be obtained', async () => {
  const { github, clientWith } = await startScene();
  const token = () => Promise.reject(new Error('Invalid key'));
  const failing = await failureOf(clientWith(undefined, { token }).get());
  const missing = await failureOf(clientWith(undefined).readConversation());
  expect(failing).toMatchObject({
    kind: 'credentials',
    message: expect.stringMatching(/Invalid key/),
  });
  expect(missing).toMatchObject({
    kind: 'credentials',
    message: expect.stringMatching(/needs a token/),
  });
  expect(github.requests).toEqual([]);
});

test('a missing permission is named', async () => {
  const { github, pullRequest, connect, clientWith } = await startScene();
  const token = github.issueToken({ login: 'other[bot]', permissions: {} });
  const [client, sha] = [clientWith(token), pullRequest.headSha];
  const state = { state: 'passed', title: 'Ready', summary: 'Ready' } as const;
  const attempts = {
    'contents: read': () => client.compare(sha, sha),
    'pull-requests: read': () => client.readConversation(),
    'pull-requests: write': () => clientWith(github.readOnlyToken).createComment('Hello'),
    'statuses: write': () => commitStatusGate(connect(token), github, sha).set(state),
    'checks: write': () => checkRunGate(connect(token), github, sha, '1').set(state),
  };
  for (const [permission, attempt] of Object.entries(attempts)) {
    expect(await failureOf(attempt())).toMatchObject({
      kind: 'forbidden',
      message: expect.stringContaining(`not accessible by integration). Grant \`${permission}\``),
    });
  }
});

test('what does not exist is not found, in REST and in GraphQL', async () => {
  const { github, connect } = await startScene();
  const client = pullRequestClient(connect(github.actionsToken), github, 9);
  for (const attempt of [client.get, client.readConversation, () => client.updateComment(1, 'A')]) {
    expect(await failureOf(attempt())).toMatchObject({
      kind: 'not-found',
      message: expect.stringMatching(/pull request 9.*token can see the repository/),
    });
  }
});

test("a rejection is given in GitHub's words, and not retried", async () => {
  const { github, client } = await startScene();
  expect(await failureOf(client.createComment('x'.repeat(65_537)))).toMatchObject({
    kind: 'rejected',
    status: 422,
    message: expect.stringContaining('Body is too long (maximum is 65536 characters)'),
  });
  expect(github.requests).toHaveLength(1);
});

test("an answer that is not GitHub's is no success", async () => {
  const { github, client } = await startScene();
  github.intercept('issues.updateComment', { status: 200, body: '<html>Sign in</html>' });
  expect(await failureOf(client.updateComment(1, 'Hello'))).toMatchObject({
    kind: 'unavailable',
    message: expect.stringMatching(/not what GitHub's API sends.*Check the API address/),
  });
});

test('the token appears nowhere in an error, even when it is echoed or malformed', async () => {
  const { github, clientWith } = await startScene();
  github.intercept('pulls.get', { status: 400, body: { message: 'Refused Bearer hidden-value' } });
  const echoed = await failureOf(clientWith('hidden-value').get());
  const malformed = await failureOf(clientWith('hidden-value\nrest').createComment('Hello'));
  expect(inspect([echoed, malformed], { depth: null })).not.toContain('hidden-value');
});

import { describe, expect, jest, test } from '@jest/globals';
import nock from 'nock';
import { connectGitHub } from '../../src/github/connection.js';
import { failureInAnswer } from '../../src/github/failures.js';
import { pullRequestClient } from '../../src/github/pull-request-client.js';
import { failureOf, startScene } from './scene.js';

const SECONDARY = { message: 'You have exceeded a secondary rate limit.' };
const spentUntil = (secondsFromNow: number) => ({
  'x-ratelimit-remaining': '0',
  'x-ratelimit-reset': String(Math.floor(Date.now() / 1000) + secondsFromNow),
});

test('asks for the token on every attempt', async () => {
  const { github, clientWith } = await startScene();
  const tokens = [github.actionsToken, github.issueAppToken()];
  github.intercept('pulls.get', { status: 502 });
  await clientWith(undefined, { token: async () => tokens.shift() }).get();
  expect(github.requests.map(({ login }) => login)).toEqual([
    'github-actions[bot]',
    'conclave[bot]',
  ]);
});

test('reads a public repository without a token', async () => {
  const { github, clientWith } = await startScene();
  github.isPrivate = false;
  expect(await clientWith(undefined).get()).toMatchObject({ number: 1 });
});

test.each([
  ['https://api.github.test', undefined, 'https://api.github.test/graphql'],
  ['https://github.test/api/v3/', undefined, 'https://github.test/api/graphql'],
  ['https://github.test/api/v3', 'https://graph.test/query', 'https://graph.test/query'],
])('with %s and %s, GraphQL is at %s', async (apiUrl, graphqlUrl, expected) => {
  const { origin, pathname } = new URL(expected);
  const scope = nock(origin).post(pathname).reply(401);
  const connection = connectGitHub({ apiUrl, graphqlUrl, token: async () => 'token' });
  await failureOf(pullRequestClient(connection, { owner: 'a', repo: 'b' }, 1).readConversation());
  expect(scope.isDone()).toBe(true);
});

test('writes nothing to the console', async () => {
  const spies = (['log', 'warn', 'error'] as const).map((name) => jest.spyOn(console, name));
  const { github, clientWith } = await startScene();
  github.intercept('pulls.get', { status: 404, headers: { deprecation: 'true' } });
  await failureOf(clientWith(github.actionsToken).get());
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
  jest.restoreAllMocks();
});

describe('server and network errors', () => {
  test('reads, queries and edits are retried', async () => {
    const { github, pullRequest, client } = await startScene();
    const { id } = await client.createComment('First');
    const crash = { errors: [{ message: 'Something went wrong while executing your query.' }] };
    github.intercept('pulls.get', { status: 0 });
    github.intercept('pulls.listFiles', { status: 503, body: '<html>Unicorn</html>' });
    github.intercept('graphql', { status: 200, body: crash });
    github.intercept('issues.updateComment', { status: 502 });
    await Promise.all([
      client.get(),
      client.listFiles(1),
      client.readConversation(),
      client.updateComment(id, 'Second'),
    ]);
    expect(github.requests).toHaveLength(9);
    expect(pullRequest.comments[0]?.body).toBe('Second');
  });

  test.each([502, 0])('a create that was stored is not sent again after %d', async (status) => {
    const { github, pullRequest, client, review } = await startScene();
    github.intercept(/^POST /, { status, afterStoring: true, times: 2 });
    const expected = { kind: 'unavailable', status: status || null };
    expect(await failureOf(review({}))).toMatchObject(expected);
    expect(await failureOf(client.createComment('Once'))).toMatchObject(expected);
    expect([pullRequest.reviews.length, pullRequest.comments.length]).toEqual([1, 1]);
  });

  test('retries come to an end', async () => {
    const { github, client } = await startScene();
    github.intercept('graphql', { status: 502, times: Infinity });
    expect((await failureOf(client.readConversation())).message).toMatch(/502.*try again/);
    expect(github.requests).toHaveLength(4);
  });

  test('a request that hangs is given up', async () => {
    const { github, clientWith } = await startScene();
    github.before('issues.createComment', () => new Promise(() => {}));
    const client = clientWith(github.actionsToken, { timeoutMilliseconds: 50 });
    expect((await failureOf(client.createComment('Hello'))).message).toContain('timed out');
  });
});

describe('rate limits', () => {
  test.each([
    { status: 403, headers: { 'retry-after': '0' }, body: SECONDARY },
    { status: 429, headers: spentUntil(0) },
  ])('a create is sent again after $status', async (fault) => {
    const { github, pullRequest, client } = await startScene();
    github.intercept('issues.createComment', fault);
    await client.createComment('Once');
    expect(pullRequest.comments).toHaveLength(1);
  });

  test('GraphQL reports them with status 200', async () => {
    const { github, client } = await startScene();
    const body = { errors: [{ type: 'RATE_LIMITED', message: 'Too many.' }] };
    github.intercept('graphql', { status: 200, headers: { 'retry-after': '0' }, body, times: 5 });
    expect(await client.readConversation()).toMatchObject({ baseRef: 'main' });
  });

  test.each([
    [{ 'retry-after': '7', ...spentUntil(100) }, 7_000],
    [
      { ...spentUntil(0), 'x-ratelimit-reset': '130', date: new Date(100_000).toUTCString() },
      30_000,
    ],
    [{ ...spentUntil(3000), 'x-ratelimit-remaining': '12' }, 60_000],
    [{}, 60_000],
  ])('the wait is as told (%#)', (headers, wait) => {
    expect(failureInAnswer({ status: 403, headers, data: SECONDARY })?.rateLimitWait).toBe(wait);
  });

  test('a limit of more than a quarter of an hour is not waited for', async () => {
    const { github, client } = await startScene();
    github.intercept('pulls.get', { status: 403, headers: { 'retry-after': '2400' } });
    expect(await failureOf(client.get())).toMatchObject({
      kind: 'unavailable',
      message: expect.stringContaining('the rate limit holds for about 40 more minutes'),
    });
  });

  test('an abort ends the wait, with its own reason', async () => {
    const { github, clientWith } = await startScene();
    const controller = new AbortController();
    const reason = new Error('A newer commit arrived.');
    github.intercept('pulls.get', { status: 403, headers: { 'retry-after': '600' } });
    github.before('pulls.get', () => void setTimeout(() => controller.abort(reason), 50));
    const client = clientWith(github.actionsToken, { signal: controller.signal });
    await expect(client.get()).rejects.toBe(reason);
  });
});

import { expect, test } from '@jest/globals';
import { failureOf, featureRepository, startScene } from './scene.js';

async function post(url: string, token: string, body: unknown) {
  const headers = { authorization: `token ${token}` };
  const response = await fetch(url, { method: 'POST', headers, body: JSON.stringify(body) });
  return `${response.status} ${await response.text()}`;
}

const withImage = featureRepository({ 'image.png': Buffer.from([0, 1]) });

test.each([
  [{ line: 9 }, 'line must be part of the diff'],
  [{ startLine: 5, line: 30 }, 'must be part of the same hunk'],
  [{ startLine: 6, line: 5 }, 'start line must precede the end line'],
  [{ path: 'missing.txt' }, 'path is invalid'],
  [{ path: 'image.png', line: 1 }, "diff hunk can't be blank"],
])('the anchor %j sinks the whole review', async (anchor, words) => {
  const { pullRequest, review } = await startScene(withImage);
  expect((await failureOf(review({ line: 8 }, anchor))).message).toContain(words);
  expect([...pullRequest.reviews, ...pullRequest.threads]).toEqual([]);
});

test.each([
  ['invented', 'Cannot query field'],
  ['comments { totalCount }', 'MISSING_PAGINATION_BOUNDARIES'],
  ['comments(first: 101) { totalCount }', 'EXCESSIVE_PAGINATION'],
  ['comments(first: 1, after: "x") { totalCount }', 'INVALID_CURSOR_ARGUMENTS'],
  ['comments(last: 1) { nodes { databaseId } }', 'non 32-bit'],
])('GraphQL refuses %s', async (selection, words) => {
  const { github, pullRequest } = await startScene();
  pullRequest.addComment({ body: 'Hello' });
  const query = `{ repository(owner: "example", name: "project") { pullRequest(number: 1) { ${selection} } } }`;
  expect(await post(github.graphqlUrl, github.actionsToken, { query })).toContain(words);
});

test('check runs and statuses have limits, and unknown routes are noted', async () => {
  const { github, pullRequest } = await startScene();
  const url = `${github.apiUrl}/repos/example/project`;
  const person = github.issueToken({ login: 'maintainer', permissions: { checks: 'write' } });
  const output = { title: 'Title', summary: 'é'.repeat(40_000) };
  const run = { name: 'Check', head_sha: pullRequest.headSha, output };
  const status = (description: string) =>
    post(`${url}/statuses/${run.head_sha}`, github.actionsToken, { state: 'success', description });
  expect(await post(`${url}/check-runs`, person, run)).toMatch(/^403.*via a GitHub App/);
  expect(await post(`${url}/check-runs`, github.issueAppToken(), run)).toMatch(/^422.*bytesize/);
  expect(await status('x'.repeat(141))).toMatch(/^422.*maximum is 140/);
  expect(await status('🙂')).toMatch(/^422.*4-byte/);
  expect(await post(`${url}/forks`, person, {})).toMatch(/^404/);
  expect(github.unexpected.splice(0)).toEqual(['POST /repos/example/project/forks']);
});

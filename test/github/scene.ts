import { afterAll, afterEach, beforeAll, expect } from '@jest/globals';
import { connectGitHub, type ConnectionOptions } from '../../src/github/connection.js';
import type { GitHubError } from '../../src/github/errors.js';
import { pullRequestClient } from '../../src/github/pull-request-client.js';
import type { InlineComment } from '../../src/github/pull-request.js';
import { FakeGitHub } from '../support/github/fake-github.js';
import { blockOutsideTraffic } from '../support/github/network.js';
import { TestRepository, type Files } from '../support/repository.js';

const running: FakeGitHub[] = [];
let unblock: () => void;
let shared: TestRepository | undefined;

beforeAll(() => void (unblock = blockOutsideTraffic()));
afterAll(() => unblock());
afterEach(async () => {
  const fakes = running.splice(0);
  await Promise.all(fakes.map((github) => github.close()));
  expect(fakes.flatMap((github) => github.unexpected)).toEqual([]);
});

/** Forty numbered lines, the given ones changed. */
export function lines(...changed: number[]) {
  const text = (line: number) => `${changed.includes(line) ? 'changed' : 'line'} ${line}\n`;
  return Array.from({ length: 40 }, (_, index) => text(index + 1)).join('');
}

/** Branch `feature` changes `a.txt` in two hunks: lines 2 to 8, and 27 to 33. */
export function featureRepository(files: Files = {}) {
  const repository = new TestRepository({ 'a.txt': lines() });
  repository.switchTo('feature').commit({ 'a.txt': lines(5, 30), ...files }, 'Change two lines');
  return repository;
}

/** A test that commits passes a repository of its own; the others share one. */
export async function startScene(repository = (shared ??= featureRepository())) {
  const github = await FakeGitHub.start({ repository });
  running.push(github);
  const pullRequest = github.openPullRequest({ head: 'feature' });
  const connect = (token: string | undefined, options: Partial<ConnectionOptions> = {}) =>
    connectGitHub({ apiUrl: github.apiUrl, token: async () => token, ...options });
  const clientWith = (token: string | undefined, options?: Partial<ConnectionOptions>) =>
    pullRequestClient(connect(token, options), github, pullRequest.number);
  const client = clientWith(github.issueAppToken());
  const review = (...comments: Partial<InlineComment>[]) =>
    client.createReview({
      commit: pullRequest.headSha,
      body: 'Review',
      comments: comments.map((comment) => ({
        path: 'a.txt',
        side: 'new',
        line: 5,
        startLine: comment.line ?? 5,
        body: 'Remark',
        ...comment,
      })),
    });
  return { repository, github, pullRequest, connect, client, clientWith, review };
}

export function failureOf(promise: Promise<unknown>) {
  return promise.then(
    () => Promise.reject(new Error('Expected a failure.')),
    (error: GitHubError) => error,
  );
}

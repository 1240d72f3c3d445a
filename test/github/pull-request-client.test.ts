import { execFileSync } from 'node:child_process';
import { expect, test } from '@jest/globals';
import { CLEAN_ENVIRONMENT, type TestRepository } from '../support/repository.js';
import { failureOf, featureRepository, startScene } from './scene.js';

/** One process makes them all, where `git commit` would take seconds. */
function addEmptyCommits(repository: TestRepository, count: number) {
  const commit = 'commit refs/heads/feature\ncommitter test <> 0 +0000\ndata 4\nMore\n';
  const input = `${commit}from refs/heads/feature^0\n${commit.repeat(count - 1)}`;
  const options = { cwd: repository.path, env: CLEAN_ENVIRONMENT, input };
  execFileSync('git', ['fast-import', '--quiet'], options);
}

test('reads a pull request as it stands now', async () => {
  const { github, pullRequest, client, repository } = await startScene(featureRepository());
  const sha = repository.commit({ 'b.txt': 'new\n' });
  Object.assign(pullRequest, { title: 'Title', draft: true, state: 'closed' });
  expect(await client.get()).toEqual({
    number: 1,
    title: 'Title',
    description: '',
    author: 'author',
    isDraft: true,
    isOpen: false,
    isFork: false,
    isStacked: false,
    labels: [],
    head: { sha, ref: 'feature' },
    base: { ref: 'main' },
    repository: {
      cloneUrl: github.cloneUrl,
      webUrl: `${github.serverUrl}/example/project`,
      defaultBranch: 'main',
    },
  });
});

test('compares from the merge base, and gives the oldest hundred commits', async () => {
  const { client, repository, pullRequest } = await startScene(featureRepository());
  const start = pullRequest.baseSha;
  addEmptyCommits(repository, 101);
  repository.switchTo('main').commit({ 'b.txt': 'new\n' });
  const { mergeBase, commits } = await client.compare(pullRequest.baseSha, pullRequest.headSha);
  expect(mergeBase).toBe(start);
  expect(commits).toHaveLength(100);
  expect(commits[0]?.message).toBe('Change two lines');
});

test('lists files under their true names, without a patch where GitHub has none', async () => {
  const { client } = await startScene(
    featureRepository({
      'b "é".txt': 'new\n',
      'image.png': Buffer.from([0, 1, 2]),
      'large.txt': 'x'.repeat(400_000),
    }),
  );
  expect(await client.listFiles(1)).toEqual([
    { path: 'a.txt', patch: expect.stringMatching(/^@@ -2,7 \+2,7 @@/) },
    { path: 'b "é".txt', patch: '@@ -0,0 +1 @@\n+new' },
    { path: 'image.png', patch: null },
    { path: 'large.txt', patch: null },
  ]);
});

test('lists a hundred files a page, and none past 3,000', async () => {
  const files = Array.from({ length: 3050 }, (_, index) => [`many/${index}.txt`, 'same\n']);
  const { client } = await startScene(featureRepository(Object.fromEntries(files)));
  const pages = await Promise.all([1, 2, 30, 31].map((page) => client.listFiles(page)));
  expect(pages.map((page) => page.length)).toEqual([100, 100, 100, 0]);
  expect(new Set(pages.flat().map((file) => file.path)).size).toBe(300);
});

test('posts one review with a line, a range and a removed line', async () => {
  const { pullRequest, review } = await startScene();
  await review({ line: 5 }, { startLine: 29, line: 31 }, { side: 'old', line: 30 });
  expect(pullRequest.reviews).toMatchObject([{ state: 'COMMENTED', commit: pullRequest.headSha }]);
  expect(pullRequest.reviewComments).toMatchObject([
    { side: 'RIGHT', startLine: null, line: 5 },
    { side: 'RIGHT', startLine: 29, line: 31 },
    { side: 'LEFT', startLine: null, line: 30 },
  ]);
});

test('a pending review blocks a new one until it is deleted, even if that answer is lost', async () => {
  const { github, pullRequest, client, review } = await startScene();
  const pending = pullRequest.addPendingReview({ author: 'conclave[bot]' });
  expect((await failureOf(review())).message).toContain('only have one pending review');
  github.intercept('pulls.deletePendingReview', { status: 502, afterStoring: true });
  await client.deletePendingReview(pending.id);
  await review();
  expect(pullRequest.reviews).toMatchObject([{ state: 'COMMENTED' }]);
});

test('creates a comment and edits it', async () => {
  const { pullRequest, client } = await startScene();
  const { id, url } = await client.createComment('First');
  await client.updateComment(id, 'Second');
  expect(url).toBe(`${pullRequest.url}#issuecomment-${id}`);
  expect(pullRequest.comments).toMatchObject([{ id, author: 'conclave[bot]', body: 'Second' }]);
});

import { expect, test } from '@jest/globals';
import { featureRepository, lines, startScene } from './scene.js';

const numbers = (length: number) => Array.from({ length }, (_, index) => String(index));

test('reads the whole conversation with one request', async () => {
  const { github, pullRequest, client } = await startScene();
  const comment = pullRequest.addComment({ body: 'Hello' });
  const thread = pullRequest.addThread({ path: 'a.txt', line: 5, side: 'LEFT', body: 'Why?' });
  pullRequest.addReply(thread, { author: 'author', body: 'Because' });
  thread.isResolved = true;
  const conversation = await client.readConversation();
  expect(github.requests).toHaveLength(1);
  expect(comment.id).toBeGreaterThan(2 ** 32);
  expect(conversation).toMatchObject({
    headSha: pullRequest.headSha,
    baseRef: 'main',
    comments: [{ id: comment.id, body: 'Hello', url: expect.stringContaining('#issuecomment-') }],
    reviews: [{ state: 'COMMENTED' }, { author: 'author' }],
    threads: [{ id: thread.id, path: 'a.txt', line: 5, side: 'old', isResolved: true }],
  });
  expect(conversation.threads[0]?.comments).toMatchObject([
    { body: 'Why?', diffHunk: expect.stringMatching(/\n-line 5$/) },
    { body: 'Because' },
  ]);
});

test('follows every list past a hundred, also in a thread on a later page', async () => {
  const { pullRequest, client } = await startScene();
  for (const body of numbers(205)) pullRequest.addComment({ body });
  for (const body of numbers(105)) pullRequest.addThread({ path: 'a.txt', line: 5, body });
  for (const body of numbers(110)) pullRequest.addReply(pullRequest.threads[104]!, { body });
  const { comments, reviews, threads } = await client.readConversation();
  expect(comments.map(({ body }) => body)).toEqual(numbers(205));
  expect(reviews.map(({ id }) => id)).toEqual(pullRequest.reviews.map(({ id }) => id));
  expect(threads.map((thread) => thread.comments[0]?.body)).toEqual(numbers(105));
  expect(threads[104]?.comments.map(({ body }) => body)).toEqual(['104', ...numbers(110)]);
});

test('tells its own comments from those of a namesake, another bot and a deleted account', async () => {
  const { github, pullRequest, client, clientWith } = await startScene();
  for (const author of ['conclave[bot]', 'conclave', 'other[bot]', null]) {
    pullRequest.addComment({ author, body: 'Hello' });
  }
  expect((await client.readConversation()).comments).toMatchObject([
    { author: 'conclave[bot]', isBot: true, isOwn: true },
    { author: 'conclave', isBot: false, isOwn: false },
    { author: 'other[bot]', isBot: true, isOwn: false },
    { author: 'ghost', isBot: false, isOwn: false },
  ]);
  const token = github.issueToken({ login: 'conclave', permissions: { pull_requests: 'read' } });
  const { comments } = await clientWith(token).readConversation();
  expect(comments.map(({ isOwn }) => isOwn)).toEqual([false, true, false, false]);
});

test.each([
  ['conclave[bot]', false],
  ['conclave', true],
  [null, true],
])('an edit by %s is by another: %s', async (editor, isEditedByOther) => {
  const { pullRequest, client } = await startScene();
  pullRequest.addComment({ author: 'conclave[bot]', body: 'First' }).edit(editor, 'Second');
  expect((await client.readConversation()).comments).toMatchObject([{ isEditedByOther }]);
});

test('shows its own pending review, but not the comments in it', async () => {
  const { pullRequest, client } = await startScene();
  const comments = [{ path: 'a.txt', line: 5, body: 'Draft' }];
  pullRequest.addPendingReview({ author: 'conclave[bot]', comments });
  pullRequest.addPendingReview({ author: 'maintainer', comments });
  expect(await client.readConversation()).toMatchObject({
    reviews: [{ state: 'PENDING', isOwn: true }],
    threads: [],
  });
});

test('threads move with a push, and lose their line when it changes', async () => {
  const { repository, pullRequest, client, review } = await startScene(featureRepository());
  await review({ line: 5 }, { line: 30 }, { startLine: 4, line: 6 });
  pullRequest.addThread({ path: 'a.txt', body: 'About the file' });
  repository.commit({ 'a.txt': `one\ntwo\n${lines(5, 30).replace('changed 5', 'fixed')}` });
  expect((await client.readConversation()).threads).toMatchObject([
    { line: null, originalLine: 5, isOutdated: true },
    { line: 32, originalLine: 30, isOutdated: false },
    { line: null, originalLine: 6, isOutdated: true },
    { line: null, originalLine: null, isOutdated: false },
  ]);
});

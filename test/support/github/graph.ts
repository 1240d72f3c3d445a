import { may, notAccessible, typeOf, type Identity } from './accounts.js';
import type { FakeComment, FakeReview } from './comments.js';
import type { FakeGitHub } from './fake-github.js';
import { connection, GraphError } from './graph-paging.js';
import type { FakePullRequest } from './pull-request.js';
import type { FakeThread } from './thread.js';

/** The root of queries and mutations. A field is a value, or a function of its arguments. */
export function graphRoot(github: FakeGitHub, viewer: Identity) {
  const readable = <Node>(node: Node | undefined, missing: string) => {
    if (github.isPrivate && !may(viewer, 'pull_requests', 'read')) {
      throw new GraphError('FORBIDDEN', notAccessible(viewer));
    }
    if (!node) throw new GraphError('NOT_FOUND', `Could not resolve to ${missing}.`);
    return node;
  };
  const pullRequest = ({ number }: { number: number }) => {
    const match = github.pullRequests.find((each) => each.number === number);
    return pullRequestNode(readable(match, `a PullRequest with the number of ${number}`), viewer);
  };
  const setResolved =
    (isResolved: boolean) =>
    ({ input: { threadId } }: { input: { threadId: string } }) => {
      if (!may(viewer, 'contents', 'write') || !may(viewer, 'pull_requests', 'write')) {
        throw new GraphError('FORBIDDEN', notAccessible(viewer));
      }
      const isMeant = ({ id }: FakeThread) => id === threadId;
      const holder = github.pullRequests.find(({ threads }) => threads.some(isMeant));
      const { threads, url } = readable(holder, `a node with the global id of '${threadId}'`);
      const thread = Object.assign(threads.find(isMeant)!, { isResolved });
      return { clientMutationId: null, thread: threadNode(thread, url, viewer) };
    };
  return {
    resolveReviewThread: setResolved(true),
    unresolveReviewThread: setResolved(false),
    viewer: { login: viewer.login },
    repository({ owner, name }: { owner: string; name: string }) {
      if (github.isNamed(owner, name)) return { pullRequest };
      const message = `Could not resolve to a Repository with the name '${owner}/${name}'.`;
      throw new GraphError('NOT_FOUND', message);
    },
    node({ id }: { id: string }) {
      const nodes = github.pullRequests.flatMap((each) => [
        pullRequestNode(each, viewer),
        ...threadNodes(each, viewer),
      ]);
      const match = nodes.find((node) => node.id === id);
      return readable(match, `a node with the global id of '${id}'`);
    },
  };
}

function pullRequestNode(pullRequest: FakePullRequest, viewer: Identity) {
  const { url, comments, reviews } = pullRequest;
  return {
    __typename: 'PullRequest',
    id: `PR_${pullRequest.number}`,
    number: pullRequest.number,
    headRefOid: () => pullRequest.headSha,
    baseRefName: pullRequest.base,
    comments: connection('comments', () =>
      comments.map((comment) => commentNode(comment, `${url}#issuecomment-`, viewer)),
    ),
    reviews: connection('reviews', () =>
      reviews
        .filter((review) => review.isVisibleTo(viewer.login))
        .map((review) => reviewNode(review, url, viewer)),
    ),
    timelineItems: connection('timelineItems', () => pullRequest.timeline),
    reviewThreads: connection('reviewThreads', () => threadNodes(pullRequest, viewer)),
  };
}

function reviewNode(review: FakeReview, url: string, viewer: Identity) {
  return {
    ...commentNode(review, `${url}#pullrequestreview-`, viewer),
    state: review.state,
  };
}

function threadNodes({ threads, url }: FakePullRequest, viewer: Identity) {
  return threads
    .filter((thread) => thread.comments[0]?.review.isVisibleTo(viewer.login))
    .map((thread) => threadNode(thread, url, viewer));
}

function threadNode(thread: FakeThread, url: string, viewer: Identity) {
  return {
    __typename: 'PullRequestReviewThread',
    id: thread.id,
    path: thread.path,
    line: () => thread.line,
    startLine: () => thread.startLine,
    originalLine: thread.original.line,
    originalStartLine: thread.original.startLine,
    diffSide: thread.side,
    subjectType: thread.original.line === null ? 'FILE' : 'LINE',
    isResolved: thread.isResolved,
    isOutdated: () => thread.isOutdated,
    comments: connection('comments', () =>
      thread.comments
        .filter((comment) => comment.review.isVisibleTo(viewer.login))
        .map((comment) => ({
          ...commentNode(comment, `${url}#discussion_r`, viewer),
          state: comment.review.state === 'PENDING' ? 'PENDING' : 'SUBMITTED',
          diffHunk: thread.diffHunk,
        })),
    ),
  };
}

function commentNode(comment: FakeComment, urlPrefix: string, viewer: Identity) {
  return {
    id: `C_${comment.id}`,
    databaseId: comment.id,
    fullDatabaseId: String(comment.id),
    url: `${urlPrefix}${comment.id}`,
    body: comment.body,
    author: actorNode(comment.author),
    editor: actorNode(comment.lastEdit?.editor ?? null),
    createdAt: comment.createdAt,
    lastEditedAt: comment.lastEdit?.at ?? null,
    viewerDidAuthor: comment.author === viewer.login,
  };
}

/** Only `viewer` shows the `[bot]` suffix. */
function actorNode(login: string | null) {
  return login && { __typename: typeOf(login), login: login.replace(/\[bot\]$/, '') };
}

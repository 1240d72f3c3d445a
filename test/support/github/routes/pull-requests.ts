import type { FakeReview, ReviewState } from '../comments.js';
import { bodyProblem, found, pageOf, unprocessable } from '../http.js';
import type { FakePullRequest } from '../pull-request.js';
import { fileShape, pullRequestShape, userShape } from '../shapes.js';
import { ok, pullRequestOf, type Call, type Route } from './route.js';

const MOST_FILES = 3000;

const STATE_BY_EVENT: Record<string, ReviewState> = {
  COMMENT: 'COMMENTED',
  APPROVE: 'APPROVED',
  REQUEST_CHANGES: 'CHANGES_REQUESTED',
};

export const pullRequestRoutes: Route[] = [
  {
    name: 'pulls.get',
    pattern: 'GET /repos/:owner/:repo/pulls/:number',
    needs: ['pull_requests', 'read'],
    handle: (call) => ok(pullRequestShape(call.github, pullRequestOf(call))),
  },
  {
    name: 'pulls.listFiles',
    pattern: 'GET /repos/:owner/:repo/pulls/:number/files',
    needs: ['pull_requests', 'read'],
    handle(call) {
      const files = [...pullRequestOf(call).files().values()].slice(0, MOST_FILES);
      return ok(pageOf(files, call.query).map(fileShape));
    },
  },
  {
    name: 'pulls.listReviews',
    pattern: 'GET /repos/:owner/:repo/pulls/:number/reviews',
    needs: ['pull_requests', 'read'],
    handle(call) {
      const pullRequest = pullRequestOf(call);
      const visible = pullRequest.reviews.filter((each) => each.isVisibleTo(call.login ?? ''));
      return ok(pageOf(visible, call.query).map((each) => reviewShape(pullRequest, each)));
    },
  },
  {
    name: 'pulls.createReview',
    pattern: 'POST /repos/:owner/:repo/pulls/:number/reviews',
    needs: ['pull_requests', 'write'],
    handle: createReview,
  },
  {
    name: 'pulls.deletePendingReview',
    pattern: 'DELETE /repos/:owner/:repo/pulls/:number/reviews/:id',
    needs: ['pull_requests', 'write'],
    handle: deletePendingReview,
  },
];

function createReview(call: Call) {
  const pullRequest = pullRequestOf(call);
  const { event, body, comments = [], commit_id: commit = pullRequest.headSha } = call.body;
  const state = event === undefined ? 'PENDING' : STATE_BY_EVENT[event];
  if (!state) throw unprocessable(`${event} is not a review event`);
  const needsBody = comments.length === 0 && state !== 'PENDING' && state !== 'APPROVED';
  if (body || needsBody) checkBody(body);
  if (pullRequest.history.mergeBase(commit, pullRequest.headSha) !== commit) {
    throw unprocessable('The commitOID is not part of the pull request');
  }
  const review = pullRequest.addReview({
    author: call.identity!.login,
    body,
    state,
    commit,
    comments: comments.map(toRemark),
  });
  return ok(reviewShape(pullRequest, review));
}

function toRemark({ path, body, line, side, start_line, start_side }: any) {
  checkBody(body);
  if (!Number.isInteger(line) || (start_line !== undefined && start_side === undefined)) {
    throw unprocessable('Line could not be resolved');
  }
  return { path, body, line, side, startLine: start_line, startSide: start_side };
}

function checkBody(body: unknown) {
  const problem = bodyProblem(body);
  if (problem) throw unprocessable(problem);
}

function deletePendingReview(call: Call) {
  const pullRequest = pullRequestOf(call);
  const visible = pullRequest.reviews.filter((each) => each.isVisibleTo(call.identity!.login));
  const review = found(visible.find(({ id }) => id === Number(call.parameters.id)));
  if (review.state !== 'PENDING') {
    throw unprocessable('Can not delete a non-pending pull request review');
  }
  pullRequest.removeReview(review);
  return ok(reviewShape(pullRequest, review));
}

function reviewShape({ url }: FakePullRequest, { id, author, body, state, commit }: FakeReview) {
  const html_url = `${url}#pullrequestreview-${id}`;
  return { id, user: userShape(author), body, state, commit_id: commit, html_url };
}

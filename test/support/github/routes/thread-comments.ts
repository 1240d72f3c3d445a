import { bodyProblem, found, invalid, pageOf, Refusal } from '../http.js';
import { threadCommentShape } from '../shapes.js';
import { created, ok, pullRequestOf, type Call, type Route } from './route.js';

export const threadCommentRoutes: Route[] = [
  {
    name: 'pulls.listReviewComments',
    pattern: 'GET /repos/:owner/:repo/pulls/:number/comments',
    needs: ['pull_requests', 'read'],
    handle(call) {
      const pullRequest = pullRequestOf(call);
      const submitted = pullRequest.threads.flatMap((thread) =>
        thread.comments
          .filter(({ review }) => review.state !== 'PENDING')
          .map((comment) => threadCommentShape(pullRequest, thread, comment)),
      );
      return ok(pageOf(submitted, call.query));
    },
  },
  {
    name: 'pulls.createReplyForReviewComment',
    pattern: 'POST /repos/:owner/:repo/pulls/:number/comments/:id/replies',
    needs: ['pull_requests', 'write'],
    handle(call) {
      const { pullRequest, thread, comment } = threadCommentOf(call);
      if (pullRequest !== pullRequestOf(call)) throw new Refusal(404, 'Not Found');
      if (comment !== thread.comments[0]) {
        throw invalid('PullRequestReviewComment', 'in_reply_to', 'Cannot reply to a reply');
      }
      const author = call.identity!.login;
      const reply = pullRequest.addReply(thread, { author, body: bodyOf(call) });
      return created(threadCommentShape(pullRequest, thread, reply));
    },
  },
  {
    name: 'pulls.updateReviewComment',
    pattern: 'PATCH /repos/:owner/:repo/pulls/comments/:id',
    needs: ['pull_requests', 'write'],
    handle(call) {
      const { pullRequest, thread, comment } = threadCommentOf(call);
      comment.edit(call.identity!.login, bodyOf(call));
      return ok(threadCommentShape(pullRequest, thread, comment));
    },
  },
];

export function threadCommentOf({ github, parameters }: Call) {
  const all = github.pullRequests.flatMap((pullRequest) =>
    pullRequest.threads.flatMap((thread) =>
      thread.comments.map((comment) => ({ pullRequest, thread, comment })),
    ),
  );
  return found(all.find(({ comment }) => comment.id === Number(parameters.id)));
}

function bodyOf({ body: { body } }: Call): string {
  const problem = bodyProblem(body);
  if (problem) throw invalid('PullRequestReviewComment', 'body', problem);
  return body;
}

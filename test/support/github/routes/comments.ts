import type { FakeComment } from '../comments.js';
import { bodyProblem, found, invalid, pageOf } from '../http.js';
import { commentShape } from '../shapes.js';
import { created, ok, pullRequestOf, type Call, type Route } from './route.js';

export const commentRoutes: Route[] = [
  {
    name: 'issues.listComments',
    pattern: 'GET /repos/:owner/:repo/issues/:number/comments',
    needs: ['pull_requests', 'read'],
    handle(call) {
      const pullRequest = pullRequestOf(call);
      return ok(
        pageOf(pullRequest.comments, call.query).map((each) => commentShape(pullRequest, each)),
      );
    },
  },
  {
    name: 'issues.createComment',
    pattern: 'POST /repos/:owner/:repo/issues/:number/comments',
    needs: ['pull_requests', 'write'],
    handle(call) {
      const pullRequest = pullRequestOf(call);
      const comment = pullRequest.addComment({ author: call.identity!.login, body: bodyOf(call) });
      return created(commentShape(pullRequest, comment));
    },
  },
  {
    name: 'issues.updateComment',
    pattern: 'PATCH /repos/:owner/:repo/issues/comments/:id',
    needs: ['pull_requests', 'write'],
    handle(call) {
      const isMeant = ({ id }: FakeComment) => id === Number(call.parameters.id);
      const holder = found(call.github.pullRequests.find((each) => each.comments.some(isMeant)));
      const comment = holder.comments.find(isMeant)!;
      // Write access is enough to edit anyone's comment.
      comment.edit(call.identity!.login, bodyOf(call));
      return ok(commentShape(holder, comment));
    },
  },
];

function bodyOf({ body: { body } }: Call): string {
  const problem = bodyProblem(body);
  if (problem) throw invalid('IssueComment', 'body', problem);
  return body;
}

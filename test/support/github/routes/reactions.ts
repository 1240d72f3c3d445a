import { nextId, type FakeComment } from '../comments.js';
import { found, invalid } from '../http.js';
import { created, ok, type Call, type Route } from './route.js';
import { threadCommentOf } from './thread-comments.js';

const CONTENTS = ['+1', '-1', 'laugh', 'confused', 'heart', 'hooray', 'rocket', 'eyes'];

export const reactionRoutes: Route[] = [
  {
    name: 'reactions.createForIssueComment',
    pattern: 'POST /repos/:owner/:repo/issues/comments/:id/reactions',
    needs: ['pull_requests', 'write'],
    handle(call) {
      const comments = call.github.pullRequests.flatMap((each) => each.comments);
      return react(found(comments.find(({ id }) => id === Number(call.parameters.id))), call);
    },
  },
  {
    name: 'reactions.createForPullRequestReviewComment',
    pattern: 'POST /repos/:owner/:repo/pulls/comments/:id/reactions',
    needs: ['pull_requests', 'write'],
    handle: (call) => react(threadCommentOf(call).comment, call),
  },
];

/** The same reaction a second time is answered with 200, and not stored again. */
function react({ reactions }: FakeComment, { identity, body: { content } }: Call) {
  if (!CONTENTS.includes(content)) throw invalid('Reaction', 'content', 'Invalid content');
  const { login } = identity!;
  const earlier = reactions.find((each) => each.login === login && each.content === content);
  if (earlier) return ok(earlier);
  reactions.push({ id: nextId(), login, content });
  return created(reactions.at(-1));
}

import { z } from 'zod';
import { REPEATABLE, type GitHubConnection } from './connection.js';
import { LAST_REWRITE, RESOLVE_THREAD, UNRESOLVE_THREAD } from './conversation-queries.js';
import { isGitHubError, nullIfUnsupported, type Permission, type Purpose } from './errors.js';
import type { InlineComment, PullRequestClient, RepositoryName } from './pull-request.js';
import {
  commentAnswer,
  comparisonAnswer,
  filesAnswer,
  lastRewriteAnswer,
  mayWriteAnswer,
  pullRequestAnswer,
  storedAnswer,
} from './pull-request-answers.js';
import { conversationReader } from './read-conversation.js';

export function pullRequestClient(
  connection: GitHubConnection,
  { owner, repo }: RepositoryName,
  number: number,
): PullRequestClient {
  const pull = { owner, repo, pull_number: number };
  const to = (verb: string, permission: Permission): Purpose => ({
    action: `${verb} pull request ${number} in ${owner}/${repo}`,
    permission,
  });
  return {
    get: () =>
      connection.rest(to('read', 'pull-requests: read'), pullRequestAnswer, (api) =>
        api.pulls.get(pull),
      ),

    compare: (baseSha, headSha) =>
      connection.rest(to('compare the commits of', 'contents: read'), comparisonAnswer, (api) =>
        api.repos.compareCommitsWithBasehead({
          owner,
          repo,
          basehead: `${baseSha}...${headSha}`,
          per_page: 100,
          page: 1,
        }),
      ),

    readConversation: conversationReader(connection, { owner, repo }, number),

    readLastRewrite() {
      const purpose = to('read the timeline of', 'pull-requests: read');
      return connection
        .query(purpose, lastRewriteAnswer, LAST_REWRITE, { owner, repo, number })
        .catch(nullIfUnsupported);
    },

    listFiles: (page) =>
      connection.rest(to('list the files of', 'pull-requests: read'), filesAnswer, (api) =>
        api.pulls.listFiles({ ...pull, per_page: 100, page }),
      ),

    createReview: ({ commit, body, comments }) =>
      connection.rest(to('post a review on', 'pull-requests: write'), storedAnswer, (api) =>
        api.pulls.createReview({
          ...pull,
          commit_id: commit,
          event: 'COMMENT',
          body,
          comments: comments.map(toReviewComment),
        }),
      ),

    deletePendingReview: (id) =>
      connection
        .rest(to('delete a pending review of', 'pull-requests: write'), storedAnswer, (api) =>
          api.pulls.deletePendingReview({ ...pull, review_id: id }),
        )
        // A retry finds nothing to delete when the first attempt worked but its answer was lost.
        .catch(ifNotFound(undefined)),

    createComment: (body) =>
      connection.rest(to('comment on', 'pull-requests: write'), commentAnswer, (api) =>
        api.issues.createComment({ owner, repo, issue_number: number, body }),
      ),

    updateComment: (id, body) =>
      connection.rest(to('edit a comment on', 'pull-requests: write'), storedAnswer, (api) =>
        api.issues.updateComment({ owner, repo, comment_id: id, body }),
      ),

    reply: (threadStart, body) =>
      connection.rest(to('reply in a thread of', 'pull-requests: write'), commentAnswer, (api) =>
        api.pulls.createReplyForReviewComment({ ...pull, comment_id: threadStart, body }),
      ),

    updateThreadComment: (id, body) =>
      connection.rest(to('edit a comment on', 'pull-requests: write'), storedAnswer, (api) =>
        api.pulls.updateReviewComment({ owner, repo, comment_id: id, body }),
      ),

    async setThreadResolved(id, isResolved) {
      const mutation = isResolved ? RESOLVE_THREAD : UNRESOLVE_THREAD;
      await connection.query(to('resolve a thread of', 'contents: write'), z.unknown(), mutation, {
        id,
      });
    },

    react: ({ id, isInThread }, content) =>
      connection.rest(to('react to a comment on', 'pull-requests: write'), storedAnswer, (api) => {
        const reaction = { owner, repo, comment_id: id, content, ...REPEATABLE };
        return isInThread
          ? api.reactions.createForPullRequestReviewComment(reaction)
          : api.reactions.createForIssueComment(reaction);
      }),

    canWrite: (username) =>
      connection
        .rest(to("check a commenter's access to", 'metadata: read'), mayWriteAnswer, (api) =>
          api.repos.getCollaboratorPermissionLevel({ owner, repo, username }),
        )
        .catch(ifNotFound(false)),
  };
}

interface ReviewComment {
  path: string;
  body: string;
  line: number;
  side: 'LEFT' | 'RIGHT';
  start_line?: number;
  start_side?: 'LEFT' | 'RIGHT';
}

function toReviewComment({ path, body, line, startLine, side }: InlineComment): ReviewComment {
  const end: ReviewComment = { path, body, line, side: side === 'old' ? 'LEFT' : 'RIGHT' };
  // GitHub refuses a range of one line.
  return startLine === line ? end : { ...end, start_line: startLine, start_side: end.side };
}

function ifNotFound<Result>(result: Result): (error: unknown) => Result {
  return (error) => {
    if (!isGitHubError(error, 'not-found')) throw error;
    return result;
  };
}

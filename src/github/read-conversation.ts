import { z } from 'zod';
import type { GitHubConnection } from './connection.js';
import {
  commentNode,
  pageOf,
  reviewNode,
  threadCommentNode,
  threadNode,
  toComment,
  toReview,
  toThread,
  type Page,
} from './conversation-nodes.js';
import { CONVERSATION, NEXT_PAGE, VIEWER } from './conversation-queries.js';
import { isUnsupported, nullIfUnsupported, type Purpose } from './errors.js';
import type { Conversation, RepositoryName, Thread } from './pull-request.js';
import { loginAnswer, viewerAnswer } from './pull-request-answers.js';
import { listConversation } from './rest-conversation.js';

const firstPages = z.object({
  viewer: z.object({ login: z.string() }),
  repository: z.object({
    pullRequest: z.object({
      id: z.string(),
      headRefOid: z.string(),
      baseRefName: z.string(),
      comments: pageOf(commentNode),
      reviews: pageOf(reviewNode),
      reviewThreads: pageOf(threadNode),
    }),
  }),
});

type ReadAll = <Node>(
  first: Page<Node>,
  ownerId: string,
  query: string,
  node: z.ZodType<Node>,
) => Promise<Node[]>;

/** Reads by GraphQL, and by REST from the moment that the server turns the query down. */
export function conversationReader(
  connection: GitHubConnection,
  { owner, repo }: RepositoryName,
  number: number,
): () => Promise<Conversation> {
  const pull = { owner, repo, number };
  const purpose: Purpose = {
    action: `read the comments of pull request ${number} in ${owner}/${repo}`,
    permission: 'pull-requests: read',
  };
  let viewer: string | null = null;
  return async () => {
    try {
      if (viewer === null) return await queryConversation(connection, pull, purpose);
    } catch (error) {
      viewer = isUnsupported(error) ? await readViewer(connection, purpose) : null;
      // Blind to its own comments, Conclave would repeat them and forget what was dismissed.
      if (viewer === null) throw error;
    }
    return listConversation(connection, pull, { purpose, viewer });
  };
}

async function queryConversation(
  connection: GitHubConnection,
  pull: RepositoryName & { number: number },
  purpose: Purpose,
): Promise<Conversation> {
  const first = await connection.query(purpose, firstPages, CONVERSATION, { ...pull });
  const viewer = first.viewer.login;
  const { id, headRefOid, baseRefName, ...lists } = first.repository.pullRequest;
  const readAll = listReader(connection, purpose);
  const comments = await readAll(lists.comments, id, NEXT_PAGE.comments, commentNode);
  const reviews = await readAll(lists.reviews, id, NEXT_PAGE.reviews, reviewNode);
  const threads = await readAll(lists.reviewThreads, id, NEXT_PAGE.threads, threadNode);
  return {
    headSha: headRefOid,
    baseRef: baseRefName,
    comments: comments.map((node) => toComment(node, viewer)),
    reviews: reviews.map((node) => toReview(node, viewer)),
    threads: await completeThreads(threads, readAll, viewer),
  };
}

async function completeThreads(
  nodes: z.infer<typeof threadNode>[],
  readAll: ReadAll,
  viewer: string,
): Promise<Thread[]> {
  const threads: Thread[] = [];
  for (const node of nodes) {
    const all = await readAll(node.comments, node.id, NEXT_PAGE.threadComments, threadCommentNode);
    threads.push(toThread(node, all, viewer));
  }
  // A thread that exists only in a pending review has not been said yet.
  return threads.filter((thread) => thread.comments.length > 0);
}

function listReader(connection: GitHubConnection, purpose: Purpose): ReadAll {
  return async (first, id, query, node) => {
    const nodes = [...first.nodes];
    let { pageInfo } = first;
    while (pageInfo.hasNextPage) {
      const schema = z.object({ node: z.object({ page: pageOf(node) }) });
      const next = await connection.query(purpose, schema, query, {
        id,
        cursor: pageInfo.endCursor,
      });
      nodes.push(...next.node.page.nodes);
      pageInfo = next.node.page.pageInfo;
    }
    return nodes.filter((each) => each !== null);
  };
}

/** Whose token this is. Null for an App's token where there is no GraphQL: REST will not say. */
async function readViewer(connection: GitHubConnection, purpose: Purpose): Promise<string | null> {
  const known =
    (await connection.query(purpose, viewerAnswer, VIEWER, {}).catch(nullIfUnsupported)) ??
    (await connection
      .rest(purpose, loginAnswer, (api) => api.users.getAuthenticated())
      .catch(nullIfUnsupported));
  return known ?? (await connection.usualLogin?.()) ?? null;
}

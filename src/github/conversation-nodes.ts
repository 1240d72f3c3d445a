import { z } from 'zod';
import type { Comment, Review, Thread } from './pull-request.js';

export interface Page<Node> {
  pageInfo: { hasNextPage: boolean; endCursor: string | null };
  nodes: (Node | null)[];
}

export function pageOf<Node>(node: z.ZodType<Node>): z.ZodType<Page<Node>> {
  return z.object({
    pageInfo: z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullable() }),
    nodes: z.array(node.nullable()),
  });
}

// GraphQL drops the `[bot]` suffix that REST and `viewer` show. Without it, a person could pass
// for an App of the same name.
const login = z
  .object({ __typename: z.string(), login: z.string() })
  .transform((actor) =>
    actor.__typename === 'Bot' && !actor.login.endsWith('[bot]')
      ? `${actor.login}[bot]`
      : actor.login,
  );

export const commentNode = z.object({
  fullDatabaseId: z.union([z.string(), z.number()]).transform(Number).pipe(z.int()),
  url: z.string(),
  body: z.string(),
  createdAt: z.string(),
  lastEditedAt: z.string().nullable(),
  author: login.nullable(),
  editor: login.nullable(),
});

export const reviewNode = commentNode.extend({ state: z.string() });

export const threadCommentNode = commentNode.extend({ state: z.string(), diffHunk: z.string() });

export const threadNode = z.object({
  id: z.string(),
  path: z.string(),
  line: z.number().nullable(),
  originalLine: z.number().nullable(),
  diffSide: z.enum(['LEFT', 'RIGHT']),
  subjectType: z.string(),
  isResolved: z.boolean(),
  isOutdated: z.boolean(),
  comments: pageOf(threadCommentNode),
});

export function toComment(node: z.infer<typeof commentNode>, viewer: string): Comment {
  const author = node.author ?? 'ghost';
  return {
    id: node.fullDatabaseId,
    url: node.url,
    body: node.body,
    createdAt: node.createdAt,
    author,
    isBot: author.endsWith('[bot]'),
    isOwn: node.author === viewer,
    // An editor whose account was deleted is null, so only the date tells that there was an edit.
    isEditedByOther: node.lastEditedAt !== null && node.editor !== node.author,
  };
}

export function toReview(node: z.infer<typeof reviewNode>, viewer: string): Review {
  return { ...toComment(node, viewer), state: node.state };
}

export function toThread(
  node: z.infer<typeof threadNode>,
  comments: z.infer<typeof threadCommentNode>[],
  viewer: string,
): Thread {
  const isAboutFile = node.subjectType === 'FILE';
  return {
    id: node.id,
    path: node.path,
    line: isAboutFile || node.isOutdated ? null : node.line,
    originalLine: isAboutFile ? null : node.originalLine,
    side: node.diffSide === 'LEFT' ? 'old' : 'new',
    isResolved: node.isResolved,
    isOutdated: node.isOutdated,
    comments: comments
      .filter((comment) => comment.state !== 'PENDING')
      .map((comment) => ({ ...toComment(comment, viewer), diffHunk: comment.diffHunk })),
  };
}

import { z } from 'zod';
import { groupBy } from '../support/collections.js';
import type { GitHubConnection } from './connection.js';
import type { Purpose } from './errors.js';
import { readPages } from './pages.js';
import type { Comment, Conversation, RepositoryName, Thread } from './pull-request.js';
import { pullRequestAnswer } from './pull-request-answers.js';

const comment = z.object({
  id: z.int(),
  html_url: z.string(),
  body: z.string().nullish(),
  created_at: z.string().default(''),
  user: z.object({ login: z.string() }).nullish(),
});
const review = comment.extend({ state: z.string() });
const threadComment = comment.extend({
  path: z.string(),
  line: z.int().nullish(),
  original_line: z.int().nullish(),
  side: z.string().nullish(),
  diff_hunk: z.string().default(''),
  in_reply_to_id: z.int().nullish(),
});

/** REST does not tell who edited a comment or whether a thread is resolved, and names no thread. */
export async function listConversation(
  connection: GitHubConnection,
  { number, ...repository }: RepositoryName & { number: number },
  { purpose, viewer }: { purpose: Purpose; viewer: string },
): Promise<Conversation> {
  const readAll = <Item>(list: string, item: z.ZodType<Item>): Promise<Item[]> => {
    const route = { method: 'GET', url: `/repos/{owner}/{repo}/${list}`, ...repository } as const;
    return readPages((paging) =>
      connection.rest(purpose, item.array(), (_, request) => request({ ...route, ...paging })),
    );
  };
  const [comments, reviews, inline] = await Promise.all([
    readAll(`issues/${number}/comments`, comment),
    readAll(`pulls/${number}/reviews`, review),
    readAll(`pulls/${number}/comments`, threadComment),
  ]);
  // Last, so that a push during the paging is seen.
  const { head, base } = await connection.rest(purpose, pullRequestAnswer, (api) =>
    api.pulls.get({ ...repository, pull_number: number }),
  );
  return {
    headSha: head.sha,
    baseRef: base.ref,
    comments: comments.map((each) => toComment(each, viewer)),
    reviews: reviews.map((each) => ({ ...toComment(each, viewer), state: each.state })),
    threads: toThreads(inline, viewer),
  };
}

function toComment(answer: z.infer<typeof comment>, viewer: string): Comment {
  const author = answer.user?.login ?? 'ghost';
  return {
    id: answer.id,
    url: answer.html_url,
    body: answer.body ?? '',
    createdAt: answer.created_at,
    author,
    isBot: author.endsWith('[bot]'),
    isOwn: author === viewer,
    // Only somebody with write access can edit another's comment, and could override as well.
    isEditedByOther: false,
  };
}

function toThreads(inline: z.infer<typeof threadComment>[], viewer: string): Thread[] {
  const oldestFirst = inline.toSorted((first, second) => first.id - second.id);
  const threads = groupBy(oldestFirst, ({ id, in_reply_to_id: start }) => String(start ?? id));
  return [...threads.values()].flatMap((comments): Thread | [] => {
    const [first] = comments;
    if (first === undefined) return [];
    const [line, originalLine] = [first.line ?? null, first.original_line ?? null];
    return {
      ...{ id: null, path: first.path, line, originalLine },
      side: first.side === 'LEFT' ? 'old' : 'new',
      isResolved: false,
      isOutdated: line === null && originalLine !== null,
      comments: comments.map((each) => ({ ...toComment(each, viewer), diffHunk: each.diff_hunk })),
    };
  });
}

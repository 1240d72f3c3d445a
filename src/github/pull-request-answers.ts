import { z } from 'zod';
import type { Comparison, PullRequest } from './pull-request.js';

const commitId = z
  .string()
  .regex(/^[0-9a-f]{40,64}$/)
  .nullable()
  .catch(null);

export const pullRequestAnswer = z
  .object({
    number: z.number(),
    title: z.string(),
    body: z.string().nullish(),
    user: z.object({ login: z.string() }).nullish(),
    draft: z.boolean().default(false),
    state: z.string(),
    // A list of pull requests has only the time.
    merged: z.boolean().nullish(),
    merged_at: z.string().nullish(),
    merge_commit_sha: commitId,
    labels: z.array(z.object({ name: z.string() })).catch([]),
    stack: z
      .object({ base: z.object({ ref: z.string() }).optional().catch(undefined) })
      .nullable()
      .catch(null),
    updated_at: z.string().optional(),
    head: z.object({
      sha: z.string(),
      ref: z.string(),
      // Null once a fork is deleted.
      repo: z.object({ html_url: z.string() }).nullish(),
    }),
    base: z.object({
      ref: z.string(),
      sha: commitId,
      repo: z.object({
        clone_url: z.string(),
        html_url: z.string(),
        default_branch: z.string().optional(),
      }),
    }),
  })
  .transform((answer): PullRequest => ({
    number: answer.number,
    title: answer.title,
    description: answer.body ?? '',
    author: answer.user?.login ?? 'ghost',
    isDraft: answer.draft,
    isOpen: answer.state === 'open',
    ...((answer.merged ?? Boolean(answer.merged_at)) && {
      merge: { commit: answer.merge_commit_sha, baseSha: answer.base.sha },
    }),
    isFork: answer.head.repo?.html_url !== answer.base.repo.html_url,
    isStacked: answer.stack !== null,
    stackBase: answer.stack?.base?.ref,
    updatedAt: answer.updated_at,
    labels: answer.labels.map(({ name }) => name),
    head: { sha: answer.head.sha, ref: answer.head.ref },
    base: { ref: answer.base.ref },
    repository: {
      cloneUrl: answer.base.repo.clone_url,
      webUrl: answer.base.repo.html_url,
      defaultBranch: answer.base.repo.default_branch,
    },
  }));

export const comparisonAnswer = z
  .object({
    merge_base_commit: z.object({ sha: z.string() }),
    commits: z.array(z.object({ sha: z.string(), commit: z.object({ message: z.string() }) })),
  })
  .transform((answer): Comparison => ({
    mergeBase: answer.merge_base_commit.sha,
    commits: answer.commits.map(({ sha, commit }) => ({ sha, message: commit.message })),
  }));

export const filesAnswer = z.array(
  z
    .object({ filename: z.string(), patch: z.string().nullish() })
    .transform((file) => ({ path: file.filename, patch: file.patch ?? null })),
);

const timelineItems = z.object({ nodes: z.array(z.object({ createdAt: z.string() })) });

export const lastRewriteAnswer = z
  .object({ repository: z.object({ pullRequest: z.object({ timelineItems }) }) })
  .transform(({ repository }) => repository.pullRequest.timelineItems.nodes[0]?.createdAt ?? null);

export const commentAnswer = z
  .object({ id: z.int(), html_url: z.string() })
  .transform((comment) => ({ id: comment.id, url: comment.html_url }));

/** For a write whose answer is of no use, except as proof that it was GitHub that answered. */
export const storedAnswer = z.object({ id: z.number() }).transform(() => undefined);

/** GitHub reports the role `maintain` as `write`, and `triage` as `read`. */
export const mayWriteAnswer = z
  .object({ permission: z.string() })
  .transform(({ permission }) => permission === 'admin' || permission === 'write');

export const loginAnswer = z.object({ login: z.string() }).transform(({ login }) => login);
export const viewerAnswer = z.object({ viewer: loginAnswer }).transform(({ viewer }) => viewer);

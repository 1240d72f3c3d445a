import { z } from 'zod';
import { shortLine } from '../support/words.js';
import { REPEATABLE, type GitHubConnection } from './connection.js';
import type { Purpose } from './errors.js';
import { readPages } from './pages.js';
import type { RepositoryName } from './pull-request.js';
import { storedAnswer } from './pull-request-answers.js';

export const STATUS_CONTEXT = 'conclave';

const LONGEST_DESCRIPTION = 140;
const MOST_PAGES = 10;

export interface Status {
  context: string;
  state: 'error' | 'failure' | 'pending' | 'success';
  description: string;
  url: string | undefined;
}

type ListedStatus = Status & { createdAt: string };

export interface CommitStatuses {
  /** Every state that any status of the commit has had, newest first. */
  list(): Promise<ListedStatus[]>;
  create(status: Status): Promise<void>;
}

const statusAnswer = z
  .object({
    context: z.string(),
    state: z.enum(['error', 'failure', 'pending', 'success']),
    description: z.string().nullish(),
    target_url: z.string().nullish(),
    created_at: z.string(),
  })
  .transform(({ context, state, ...answer }): ListedStatus => ({
    context,
    state,
    description: answer.description ?? '',
    url: answer.target_url ?? undefined,
    createdAt: answer.created_at,
  }));

export function commitStatuses(
  connection: GitHubConnection,
  { owner, repo }: RepositoryName,
  sha: string,
): CommitStatuses {
  const purpose: Purpose = {
    action: `set the commit status of ${sha.slice(0, 7)} in ${owner}/${repo}`,
    permission: 'statuses: write',
  };
  return {
    list: () =>
      readPages(
        (paging) =>
          connection.rest(purpose, statusAnswer.array(), (api) =>
            api.repos.listCommitStatusesForRef({ owner, repo, ref: sha, ...paging }),
          ),
        (_, page) => page === MOST_PAGES,
      ),
    create: ({ context, state, description, url }) =>
      connection.rest(purpose, storedAnswer, (api) =>
        api.repos.createCommitStatus({
          owner,
          repo,
          sha,
          context,
          state,
          description: toDescription(description),
          target_url: url,
          // Only the latest status of a context counts, so a duplicate does no harm.
          ...REPEATABLE,
        }),
      ),
  };
}

/** GitHub refuses characters that take four bytes, as most emoji do. */
export function toDescription(title: string): string {
  return shortLine(title.replace(/[\u{10000}-\u{10FFFF}]/gu, ''), LONGEST_DESCRIPTION);
}

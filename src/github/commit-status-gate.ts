import { z } from 'zod';
import { shorten } from '../support/words.js';
import { REPEATABLE, type GitHubConnection } from './connection.js';
import type { Purpose } from './errors.js';
import type { Gate } from './gate.js';
import { storedAnswer } from './pull-request-answers.js';
import type { RepositoryName } from './pull-request.js';

const STATUS_CONTEXT = 'conclave';

const LONGEST_DESCRIPTION = 140;

const STATES = {
  waiting: 'pending',
  running: 'pending',
  passed: 'success',
  failed: 'failure',
} as const;

const timesAnswer = z
  .array(z.object({ context: z.string(), created_at: z.string() }))
  .transform((all) =>
    all.filter(({ context }) => context === STATUS_CONTEXT).map((status) => status.created_at),
  );

export function commitStatusGate(
  connection: GitHubConnection,
  { owner, repo }: RepositoryName,
  sha: string,
): Gate {
  const purpose: Purpose = {
    action: `set the commit status of ${sha.slice(0, 7)} in ${owner}/${repo}`,
    permission: 'statuses: write',
  };
  return {
    readTimes: () =>
      connection.rest(purpose, timesAnswer, (api) =>
        api.repos.listCommitStatusesForRef({ owner, repo, ref: sha, per_page: 100 }),
      ),
    set: ({ state, title, url }) =>
      connection.rest(purpose, storedAnswer, (api) =>
        api.repos.createCommitStatus({
          owner,
          repo,
          sha,
          context: STATUS_CONTEXT,
          state: STATES[state],
          description: toDescription(title),
          target_url: url,
          // Only the latest status of a context counts, so a duplicate does no harm.
          ...REPEATABLE,
        }),
      ),
  };
}

/** GitHub refuses characters that take four bytes, as most emoji do. */
function toDescription(title: string): string {
  const plain = title.replace(/[\u{10000}-\u{10FFFF}]/gu, '').replace(/\s+/g, ' ');
  return shorten(plain.trim(), LONGEST_DESCRIPTION);
}

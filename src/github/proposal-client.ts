import { z } from 'zod';
import type { GitHubConnection } from './connection.js';
import type { Purpose } from './errors.js';
import type { RepositoryName } from './pull-request.js';

export interface PullRequestDraft {
  branch: string;
  base: string;
  title: string;
  /** Safe Markdown. */
  body: string;
  isDraft: boolean;
}

export interface Proposal {
  number: number;
  url: string;
}

/** The pull requests that Conclave opens itself. */
export interface ProposalClient {
  findOpen(branch: string): Promise<Proposal | undefined>;
  create(draft: PullRequestDraft): Promise<Proposal>;
  reword(number: number, draft: PullRequestDraft): Promise<Proposal>;
  /** These two fail as `not-found` where GitHub has no native stacks. */
  isStacked(number: number): Promise<boolean>;
  createStack(numbers: readonly number[]): Promise<void>;
}

const proposalAnswer = z
  .object({ number: z.int(), html_url: z.string() })
  .transform(({ number, html_url: url }): Proposal => ({ number, url }));

export function proposalClient(
  connection: GitHubConnection,
  { owner, repo }: RepositoryName,
): ProposalClient {
  const to = (verb: string): Purpose => ({
    action: `${verb} in ${owner}/${repo}`,
    permission: 'pull-requests: write',
  });
  const stacks = { url: '/repos/{owner}/{repo}/stacks', owner, repo };
  return {
    async findOpen(branch) {
      const found = await connection.rest(to('list pull requests'), proposalAnswer.array(), (api) =>
        api.pulls.list({ owner, repo, state: 'open', head: `${owner}:${branch}` }),
      );
      return found[0];
    },

    create: ({ branch, base, title, body, isDraft }) =>
      connection.rest(to('open a pull request'), proposalAnswer, (api) =>
        api.pulls.create({ owner, repo, head: branch, base, title, body, draft: isDraft }),
      ),

    reword: (number, { title, body }) =>
      connection.rest(to('edit a pull request'), proposalAnswer, (api) =>
        api.pulls.update({ owner, repo, pull_number: number, title, body }),
      ),

    async isStacked(number) {
      const found = await connection.rest(to('list stacks'), z.unknown().array(), (_, request) =>
        request({ ...stacks, method: 'GET', pull_request: number }),
      );
      return found.length > 0;
    },

    async createStack(numbers) {
      await connection.rest(to('link a stack'), z.unknown(), (_, request) =>
        request({ ...stacks, method: 'POST', pull_requests: numbers }),
      );
    },
  };
}

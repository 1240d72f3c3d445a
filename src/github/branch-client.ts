import { z } from 'zod';
import type { GitHubConnection } from './connection.js';
import { nullIfUnsupported } from './errors.js';
import type { PullRequest, RepositoryName } from './pull-request.js';
import { pullRequestAnswer } from './pull-request-answers.js';

export interface BranchClient {
  /** The open pull requests that would merge a branch. `owner` is that of a fork. */
  pullRequestsFrom(branch: string, owner?: string): Promise<PullRequest[]>;
  /** False too where GitHub will not say. */
  isProtected(branch: string): Promise<boolean>;
}

const protectionAnswer = z.object({ protected: z.boolean() });

export function branchClient(
  connection: GitHubConnection,
  { owner, repo }: RepositoryName,
): BranchClient {
  return {
    pullRequestsFrom: (branch, branchOwner = owner) =>
      connection.rest(
        { action: `list the pull requests of ${branch}`, permission: 'pull-requests: read' },
        pullRequestAnswer.array(),
        (api) => api.pulls.list({ owner, repo, state: 'open', head: `${branchOwner}:${branch}` }),
      ),

    async isProtected(branch) {
      const answer = await connection
        .rest(
          { action: `read the branch ${branch}`, permission: 'contents: read' },
          protectionAnswer,
          (api) => api.repos.getBranch({ owner, repo, branch }),
        )
        .catch(nullIfUnsupported);
      return answer?.protected ?? false;
    },
  };
}

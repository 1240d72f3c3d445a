import { z } from 'zod';
import type { GitHubConnection } from './connection.js';
import type { RepositoryName } from './pull-request.js';

interface LinkedIssue {
  title: string;
  body: string;
  /** A pull request, or an issue that was moved to another repository, shows itself here. */
  url: string;
}

export type ReadIssue = (number: number) => Promise<LinkedIssue>;

const issueAnswer = z
  .object({ title: z.string(), body: z.string().nullish(), html_url: z.string() })
  .transform(({ title, body, html_url: url }): LinkedIssue => ({ title, body: body ?? '', url }));

export function issueReader(
  connection: GitHubConnection,
  { owner, repo }: RepositoryName,
): ReadIssue {
  return (number) =>
    connection.rest(
      { action: `read issue ${number}`, permission: 'issues: read' },
      issueAnswer,
      (api) => api.issues.get({ owner, repo, issue_number: number }),
    );
}

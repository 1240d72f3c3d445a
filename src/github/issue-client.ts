import { z } from 'zod';
import type { GitHubConnection } from './connection.js';
import { VIEWER } from './conversation-queries.js';
import type { Purpose } from './errors.js';
import { readPages } from './pages.js';
import type { RepositoryName } from './pull-request.js';
import { viewerAnswer } from './pull-request-answers.js';

export interface RepositoryFacts {
  defaultBranch: string;
  cloneUrl: string;
  webUrl: string;
  /** False where issues are turned off, or the repository is archived. */
  acceptsIssues: boolean;
}

export interface Issue {
  number: number;
  url: string;
  body: string;
  isOpen: boolean;
}

/** The issues that Conclave opens itself, and the repository that holds them. */
export interface IssueClient {
  describeRepository(): Promise<RepositoryFacts>;
  /** The newest issue, open or closed, that this identity opened and whose text fits. */
  findOwn(fits: (body: string) => boolean): Promise<Issue | undefined>;
  create(title: string, body: string): Promise<Issue>;
  rewrite(number: number, body: string): Promise<Issue>;
}

const repositoryAnswer = z
  .object({
    default_branch: z.string(),
    clone_url: z.string(),
    html_url: z.string(),
    has_issues: z.boolean(),
    archived: z.boolean().default(false),
  })
  .transform((answer): RepositoryFacts => ({
    defaultBranch: answer.default_branch,
    cloneUrl: answer.clone_url,
    webUrl: answer.html_url,
    acceptsIssues: answer.has_issues && !answer.archived,
  }));

const issueAnswer = z
  .object({
    number: z.int(),
    html_url: z.string(),
    body: z.string().nullish(),
    state: z.string(),
    user: z.object({ login: z.string() }).nullable(),
    pull_request: z.unknown().optional(),
  })
  .transform(({ number, html_url: url, body, state, user, pull_request: pull }) => ({
    ...{ number, url, body: body ?? '', isOpen: state === 'open' },
    author: user?.login,
    isPullRequest: Boolean(pull),
  }));

export function issueClient(
  connection: GitHubConnection,
  { owner, repo }: RepositoryName,
): IssueClient {
  const to = (verb: string, permission: Purpose['permission'] = 'issues: write'): Purpose => ({
    action: `${verb} ${owner}/${repo}`,
    permission,
  });
  return {
    describeRepository: () =>
      connection.rest(to('read', 'metadata: read'), repositoryAnswer, (api) =>
        api.repos.get({ owner, repo }),
      ),

    async findOwn(fits) {
      const purpose = to('list the issues of');
      const creator = await connection.query(purpose, viewerAnswer, VIEWER, {});
      const isSought = ({ author, isPullRequest, body }: z.output<typeof issueAnswer>): boolean =>
        author === creator && !isPullRequest && fits(body);
      const issues = await readPages(
        (paging) =>
          connection.rest(purpose, issueAnswer.array(), (api) =>
            api.issues.listForRepo({ owner, repo, creator, state: 'all', ...paging }),
          ),
        (page) => page.some(isSought),
      );
      return issues.find(isSought);
    },

    create: (title, body) =>
      connection.rest(to('open an issue in'), issueAnswer, (api) =>
        api.issues.create({ owner, repo, title, body }),
      ),

    rewrite: (number, body) =>
      connection.rest(to('edit an issue in'), issueAnswer, (api) =>
        api.issues.update({ owner, repo, issue_number: number, body }),
      ),
  };
}

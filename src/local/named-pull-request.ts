import { RepositoryCache } from '../git/remote-repository.js';
import { connectGitHub, type ConnectionOptions } from '../github/connection.js';
import { isGitHubError } from '../github/errors.js';
import type { RepositoryName } from '../github/pull-request.js';
import { readVariable, type Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';
import { readingHost, type ReadingHost } from '../tasks/host.js';
import type { ReviewOptions } from '../tasks/prepare-review.js';
import { openPullRequest, type OpenedPullRequest } from '../tasks/read-pull-request.js';
import type { Workspace } from './workspace.js';

const SHORT_FORM = /^([\w.-]+)\/([\w.-]+)#(\d{1,9})$/;
const URL_FORM =
  /^https?:\/\/(?:www\.)?([^/]+)\/([\w.-]+)\/([\w.-]+)\/pull\/(\d{1,9})(?:[/?#].*)?$/;
const LOOPBACK = ['127.0.0.1', 'localhost', '[::1]'];

export function readToken(environment: Environment): string | undefined {
  return readVariable(environment, 'GITHUB_TOKEN') ?? readVariable(environment, 'GH_TOKEN');
}

export function readGitHubApi(environment: Environment): ConnectionOptions {
  return {
    apiUrl: readVariable(environment, 'GITHUB_API_URL') ?? 'https://api.github.com',
    graphqlUrl: readVariable(environment, 'GITHUB_GRAPHQL_URL'),
    token: () => Promise.resolve(readToken(environment)),
  };
}

/** Opens the pull request that `--pr` names, in a cache that lasts as long as `scratch`. */
export async function openNamedPullRequest(
  name: string,
  options: ReviewOptions,
  { environment, warn }: Workspace,
  scratch: string,
): Promise<{ opened: OpenedPullRequest; host: ReadingHost }> {
  const api = readGitHubApi(environment);
  const { repository, number } = parseName(name, api.apiUrl);
  const cache = new RepositoryCache(scratch, environment);
  const host = readingHost(connectGitHub(api), { api, repository, cache, options, warn });
  const pull = await host
    .pullRequest(number)
    .get()
    .catch((error: unknown) => {
      if (!isGitHubError(error, 'not-found', 'credentials', 'forbidden')) throw error;
      const remedy = readToken(environment) === undefined ? 'GITHUB_TOKEN is not set.' : '';
      throw new UsageError(error.message, remedy, { cause: error });
    });
  return { opened: await openPullRequest(pull, host), host };
}

function parseName(name: string, apiUrl: string): { repository: RepositoryName; number: number } {
  const [, webHost, ...parts] = URL_FORM.exec(name) ?? [];
  const [owner, repo, number] =
    webHost === undefined ? (SHORT_FORM.exec(name)?.slice(1) ?? []) : parts;
  if (owner === undefined || repo === undefined) {
    throw new UsageError(
      `"${name}" does not name a pull request.`,
      'Write OWNER/REPO#NUMBER, or its URL.',
    );
  }
  if (!URL.canParse(apiUrl)) {
    throw new UsageError('GITHUB_API_URL is not a URL.', 'Write it like https://HOST/api/v3.');
  }
  if (webHost !== undefined) checkHost(webHost.toLowerCase(), new URL(apiUrl));
  return { repository: { owner, repo }, number: Number(number) };
}

/** The token goes to the configured API alone, never to a host that an argument names. */
function checkHost(webHost: string, api: URL): void {
  if ([webHost, `api.${webHost}`].includes(api.host)) return;
  if (webHost === 'github.com' && LOOPBACK.includes(api.hostname)) return;
  throw new UsageError(
    `The pull request is on ${webHost}, but the GitHub API in use is ${api.host}.`,
    'Set GITHUB_API_URL to the API of that host, with a GITHUB_TOKEN for it.',
  );
}

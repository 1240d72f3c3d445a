import { RepositoryCache } from '../git/remote-repository.js';
import { connectGitHub } from '../github/connection.js';
import { isGitHubError } from '../github/errors.js';
import type { RepositoryName } from '../github/pull-request.js';
import { plainText } from '../report/text/plain-text.js';
import { readVariable } from '../support/environment.js';
import { UsageError } from '../support/errors.js';
import { readingHost, type ReadingHost } from '../tasks/host.js';
import type { ReviewOptions } from '../tasks/prepare-review.js';
import { openPullRequest, type OpenedPullRequest } from '../tasks/read-pull-request.js';

const SHORT_FORM = /^([\w.-]+)\/([\w.-]+)#(\d{1,9})$/;
const URL_FORM =
  /^https?:\/\/(?:www\.)?([^/]+)\/([\w.-]+)\/([\w.-]+)\/pull\/(\d{1,9})(?:[/?#].*)?$/;
const LOOPBACK = ['127.0.0.1', 'localhost', '[::1]'];

export function readToken(): string | undefined {
  return readVariable(process.env, 'GITHUB_TOKEN') ?? readVariable(process.env, 'GH_TOKEN');
}

/** Opens the pull request that `--pr` names, in a cache that lasts as long as `scratch`. */
export async function openNamedPullRequest(
  name: string,
  options: ReviewOptions,
  scratch: string,
): Promise<{ opened: OpenedPullRequest; host: ReadingHost }> {
  const apiUrl = readVariable(process.env, 'GITHUB_API_URL') ?? 'https://api.github.com';
  const { repository, number } = parseName(name, apiUrl);
  const token = (): Promise<string | undefined> => Promise.resolve(readToken());
  const graphqlUrl = readVariable(process.env, 'GITHUB_GRAPHQL_URL');
  const api = { apiUrl, graphqlUrl, token };
  const cache = new RepositoryCache(scratch, process.env);
  const host = readingHost(connectGitHub(api), { api, repository, cache, options, warn });
  const pull = await host.pullRequest(number).get().catch(asUsageError);
  return { opened: await openPullRequest(pull, host), host };
}

function warn(message: string): void {
  process.stderr.write(`conclave: ${plainText(message)}\n`);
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

function asUsageError(error: unknown): never {
  if (!isGitHubError(error, 'not-found', 'credentials', 'forbidden')) throw error;
  const remedy = readToken() === undefined ? 'GITHUB_TOKEN is not set.' : '';
  throw new UsageError(error.message, remedy, { cause: error });
}

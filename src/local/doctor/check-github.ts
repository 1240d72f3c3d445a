import { z } from 'zod';
import type { LocalRepository } from '../../git/local-repository.js';
import { connectGitHub } from '../../github/connection.js';
import type { RepositoryName } from '../../github/pull-request.js';
import type { Environment } from '../../support/environment.js';
import { readGitHubApi, readToken } from '../named-pull-request.js';
import type { Observation } from './diagnosis.js';

const REMOTE = /(?:\/\/|@)(?:[^@/]*@)?([^/:@]+)(?::\d+)?[/:]([\w.-]+)\/([\w.-]+?)(?:\.git)?\/?$/;

const viewerAnswer = z.object({ viewer: z.object({ login: z.string() }) });

/** Without a token nothing is sent. With one, it goes to the configured API alone. */
export async function checkGitHub(
  repository: LocalRepository | null,
  environment: Environment,
): Promise<Observation> {
  if (readToken(environment) === undefined) {
    return {
      state: 'note',
      text: 'GITHUB_TOKEN is not set. Set it to use --pr on a private repository, or --post.',
    };
  }
  const options = readGitHubApi(environment);
  const connection = connectGitHub(options);
  const signIn = { action: 'sign in', permission: 'metadata: read' } as const;
  const { viewer } = await connection.query(signIn, viewerAnswer, '{ viewer { login } }', {});
  const name = await originOf(repository, new URL(options.apiUrl).hostname);
  if (name === null) {
    const text = `Signed in as ${viewer.login}, but no remote named origin is on that host. Set GITHUB_API_URL if it is on another.`;
    return { state: 'note', text };
  }
  const fullName = `${name.owner}/${name.repo}`;
  const list = {
    action: `list the pull requests of ${fullName}`,
    permission: 'pull-requests: read',
  } as const;
  await connection.rest(list, z.array(z.unknown()), (api) =>
    api.pulls.list({ ...name, per_page: 1 }),
  );
  const text = `${viewer.login} can read the pull requests of ${fullName}. Posting also needs "pull-requests: write".`;
  return { state: 'ok', text };
}

export async function originOf(
  repository: LocalRepository | null,
  apiHost: string,
): Promise<RepositoryName | null> {
  const url = await repository?.git.textOrNull(['config', '--get', 'remote.origin.url']);
  const [, host = '', owner, repo] = REMOTE.exec(url ?? '') ?? [];
  const isOnHost = [host, `api.${host}`].includes(apiHost);
  return isOnHost && owner !== undefined && repo !== undefined ? { owner, repo } : null;
}

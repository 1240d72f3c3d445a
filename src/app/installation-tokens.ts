import type { ProbotOctokit } from 'probot';
import type { ConnectionOptions } from '../github/connection.js';

/** A token lasts an hour. The margin covers the longest fetch, and a clock that is a little off. */
const USABLE_MILLISECONDS = 45 * 60_000;

/** A token that was made before `madeSince`, in epoch milliseconds, is replaced. */
export type TokenOf = (installation: number, madeSince?: number) => Promise<string>;

interface Grant {
  token: Promise<string>;
  madeAt: number;
}

/**
 * Gives the token of an installation. Probot's `octokit.auth()` would do the same, but it always
 * asks api.github.com, whatever GHE_HOST says.
 */
export function installationTokens(octokit: ProbotOctokit): TokenOf {
  const grants = new Map<number, Grant>();
  return (id, madeSince = 0) => {
    const known = grants.get(id);
    const oldest = Math.max(madeSince, Date.now() - USABLE_MILLISECONDS);
    if (known !== undefined && known.madeAt >= oldest) return known.token;
    const token = octokit.rest.apps
      .createInstallationAccessToken({ installation_id: id })
      .then(({ data }) => data.token);
    grants.set(id, { token, madeAt: Date.now() });
    token.catch(() => grants.delete(id));
    return token;
  };
}

/**
 * A token keeps the permissions and repositories that it was made with, and the webhook that tells
 * of a change may go to another process. So a job that is refused gets a token younger than itself.
 */
export function tokensOfJob(
  tokenOf: TokenOf,
  installation: number,
  { startsFresh = false } = {},
): Pick<ConnectionOptions, 'token' | 'renewToken'> {
  const startedAt = Date.now();
  let madeSince = startsFresh ? startedAt : 0;
  return {
    token: () => tokenOf(installation, madeSince),
    renewToken: () => void (madeSince = startedAt),
  };
}

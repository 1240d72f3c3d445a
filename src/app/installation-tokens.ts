import type { ProbotOctokit } from 'probot';

/** A token lasts an hour. The margin covers the longest fetch, and a clock that is a little off. */
const USABLE_MILLISECONDS = 45 * 60_000;

interface Grant {
  token: Promise<string>;
  usableUntil: number;
}

/**
 * Gives the token of an installation. Probot's `octokit.auth()` would do the same, but it always
 * asks api.github.com, whatever GHE_HOST says.
 */
export function installationTokens(octokit: ProbotOctokit): (id: number) => Promise<string> {
  const grants = new Map<number, Grant>();
  return (id) => {
    const known = grants.get(id);
    if (known !== undefined && Date.now() < known.usableUntil) return known.token;
    const token = octokit.rest.apps
      .createInstallationAccessToken({ installation_id: id })
      .then(({ data }) => data.token);
    grants.set(id, { token, usableUntil: Date.now() + USABLE_MILLISECONDS });
    token.catch(() => grants.delete(id));
    return token;
  };
}

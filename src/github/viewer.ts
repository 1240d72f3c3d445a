import { z } from 'zod';
import type { GitHubConnection } from './connection.js';
import { nullIfUnsupported, type Purpose } from './errors.js';

const user = z.object({ login: z.string() });
const viewer = z.object({ viewer: user }).transform((answer) => answer.viewer);

/** Whose token this is. Null for an App's token where there is no GraphQL: REST will not say. */
export async function readViewer(
  connection: GitHubConnection,
  purpose: Purpose,
): Promise<string | null> {
  const known =
    (await connection
      .query(purpose, viewer, '{ viewer { login } }', {})
      .catch(nullIfUnsupported)) ??
    (await connection
      .rest(purpose, user, (api) => api.users.getAuthenticated())
      .catch(nullIfUnsupported));
  return known?.login ?? (await connection.usualLogin?.()) ?? null;
}

import { z } from 'zod';
import { MAY_BE_ABSENT, type GitHubConnection } from './connection.js';
import { isGitHubError } from './errors.js';
import type { RepositoryName } from './pull-request.js';

export interface FilePlace extends RepositoryName {
  path: string;
}

/**
 * A file on the default branch of any repository that the token can see. GitHub answers for a
 * repository that it cannot see as for a missing file. `not-plain` is a folder, a link, a
 * submodule, or a file over 1 MB.
 */
export type ReadRepositoryFile = (
  place: FilePlace,
  wish: { action: string; isOptional: boolean },
) => Promise<Buffer | 'missing' | 'not-plain'>;

const contentAnswer = z.union([
  z
    .object({ type: z.literal('file'), encoding: z.literal('base64'), content: z.string() })
    .transform(({ content }) => Buffer.from(content, 'base64')),
  z
    .union([z.array(z.unknown()), z.object({ type: z.string() })])
    .transform(() => 'not-plain' as const),
]);

/** Each file is asked for once, so that one job sees one version of it. */
export function repositoryFileReader(connection: GitHubConnection): ReadRepositoryFile {
  const answers = new Map<string, ReturnType<ReadRepositoryFile>>();
  return ({ owner, repo, path }, { action, isOptional }) => {
    const key = `${owner}/${repo}:${path}`;
    const answer =
      answers.get(key) ??
      connection
        .rest({ action, permission: 'contents: read' }, contentAnswer, (api) =>
          api.repos.getContent({ owner, repo, path, ...(isOptional && MAY_BE_ABSENT) }),
        )
        .catch((error: unknown) => {
          if (isGitHubError(error, 'not-found') && error.status === 404) return 'missing' as const;
          throw error;
        });
    answers.set(key, answer);
    return answer;
  };
}

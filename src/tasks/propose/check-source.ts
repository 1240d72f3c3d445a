import { UsageError } from '../../support/errors.js';
import type { OpenedPullRequest } from '../read-pull-request.js';
import { checkWritesAllowed } from './propose-branches.js';

/** Asked before any work is paid for. `localCommand` does the same in a clone. */
export function checkCanBuildOn(opened: OpenedPullRequest, localCommand: string): void {
  if (opened.pull.isFork) {
    throw new UsageError(
      'This pull request comes from a fork, and a stack must lie in one repository.',
      `Run \`${localCommand}\` in a clone of the fork.`,
    );
  }
  checkWritesAllowed(opened);
}

export async function checkHeadStands({ client, pull }: OpenedPullRequest): Promise<void> {
  const now = await client.get();
  if (now.head.sha === pull.head.sha && now.base.ref === pull.base.ref) return;
  throw new UsageError(
    'The head or the base moved while Conclave was working, so nothing was written.',
    'Give the command again.',
  );
}

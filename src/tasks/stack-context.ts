import type { Change } from '../diff/change.js';
import { readCommitFiles, type CommitFiles } from '../git/commit-history.js';
import type { RemoteRepository } from '../git/remote-repository.js';
import type { Conversation } from '../github/pull-request.js';
import type { StackContext } from '../review/request.js';
import { ConclaveError } from '../support/errors.js';
import { isConclaveBranch } from './propose/branch-names.js';
import type { OpenedPullRequest } from './read-pull-request.js';
import { decisionsOfKind } from './state/decisions.js';
import { findSummary } from './state/own-comments.js';

/** What a pull request adds to the search for a stack. It costs no API request. */
export function stackContextOf(
  { pull, remote }: OpenedPullRequest,
  conversation: Conversation,
  change: Change,
): StackContext {
  const isDismissed = decisionsOfKind(conversation, 'stack-dismissal').length > 0;
  return {
    isUnwanted: isDismissed || pull.isStacked || isConclaveBranch(pull.head.ref),
    firstSuggestedAt: findSummary(conversation)?.state?.stackSuggestedAt,
    tags: [pull.head.ref, ...pull.labels],
    commitFiles: () => fetchCommitFiles(remote, change),
  };
}

/** A stack can be drawn without the commits, so a failed fetch must not sink the review. */
async function fetchCommitFiles(
  remote: RemoteRepository,
  { commits }: Change,
): Promise<CommitFiles | null> {
  try {
    await remote.fetchCommits(commits.map(({ sha }) => sha));
  } catch (error) {
    if (error instanceof ConclaveError) return null;
    throw error;
  }
  return readCommitFiles(remote.git, commits);
}

import type { Settings } from '../../config/settings.js';
import { commitFiles, type FileCommit } from '../../git/commit-files.js';
import { pushBranches } from '../../git/push-branches.js';
import type { RemoteRepository } from '../../git/remote-repository.js';
import { isGitHubError } from '../../github/errors.js';
import type { Proposal, ProposalClient, PullRequestDraft } from '../../github/proposal-client.js';
import { UsageError } from '../../support/errors.js';
import type { ReadingHost } from '../host.js';

/** An `OpenedPullRequest` is one. */
interface Destination {
  remote: RemoteRepository;
  policy: { settings: Settings };
}

export function checkWritesAllowed({ policy }: Destination): void {
  if (policy.settings.allow_writes) return;
  throw new UsageError(
    'Conclave may not write to this repository.',
    'Set `allow_writes: true` in `.github/conclave.yml` on the base branch.',
  );
}

/** Commits files on a branch of Conclave's own, with one pull request however often it is called. */
export async function proposeFiles(
  draft: PullRequestDraft & FileCommit,
  destination: Destination,
  host: ReadingHost,
): Promise<Proposal> {
  const commit = await commitFiles(destination.remote.git, draft);
  const moved = await push([{ ...draft, commit }], destination, host);
  return openOnce(draft, moved.has(draft.branch), host.proposals);
}

/** The same for sealed commits that are already written. Each `base` may be an earlier branch. */
export async function proposeBranches(
  drafts: readonly (PullRequestDraft & { commit: string })[],
  destination: Destination,
  host: ReadingHost,
): Promise<Proposal[]> {
  const moved = await push(drafts, destination, host);
  const proposals: Proposal[] = [];
  for (const draft of drafts) {
    proposals.push(await openOnce(draft, moved.has(draft.branch), host.proposals));
  }
  return proposals;
}

/** The one way to a repository's branches, so that no caller can forget the setting. */
function push(
  tips: Parameters<typeof pushBranches>[1],
  destination: Destination,
  { options }: ReadingHost,
): Promise<Set<string>> {
  checkWritesAllowed(destination);
  options.signal?.throwIfAborted();
  return pushBranches(destination.remote, tips);
}

/** What people have made of the title and the description stays, until the commit is another. */
async function openOnce(
  draft: PullRequestDraft,
  hasMoved: boolean,
  client: ProposalClient,
): Promise<Proposal> {
  const open = await client.findOpen(draft.branch);
  if (open !== undefined) return hasMoved ? client.reword(open.number, draft) : open;
  try {
    return await client.create(draft);
  } catch (error) {
    if (isGitHubError(error, 'forbidden')) throw notPermitted(error);
    if (!isGitHubError(error, 'rejected', 'unavailable')) throw error;
    if (draft.isDraft && /draft pull requests are not supported/i.test(error.message)) {
      return openOnce({ ...draft, isDraft: false }, false, client);
    }
    // GitHub may have stored what it answered with an error, or another run was faster.
    const stored = await client.findOpen(draft.branch);
    if (stored === undefined) throw error;
    return stored;
  }
}

function notPermitted({ message }: Error): UsageError {
  if (!message.includes('not permitted to create')) return new UsageError(message, '');
  return new UsageError(
    'The push worked, but GitHub Actions may not open pull requests here.',
    'Turn on "Allow GitHub Actions to create and approve pull requests" under Settings, Actions, General, and give the command again.',
  );
}

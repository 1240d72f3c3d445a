import { readCommitObjects } from '../git/commit-history.js';
import type { Conversation } from '../github/pull-request.js';
import type { Settings } from '../config/settings.js';
import { isBlocker, type EarlierFinding } from '../review/history/history.js';
import { unique } from '../support/collections.js';
import type { ReadingHost } from './host.js';
import { exemptionByLabels } from './labels.js';
import { withoutReview, type Outcome } from './outcome.js';
import { readPullRequestChange, type OpenedPullRequest } from './read-pull-request.js';
import { readDecisions } from './state/decisions.js';
import { findSummary } from './state/own-comments.js';
import { findingsOfThreads } from './state/read-threads.js';

/** The passing outcome for a pull request that the settings let through unread, or else null. */
export async function findExemption(
  opened: OpenedPullRequest,
  conversation: Conversation,
  host: ReadingHost,
): Promise<Outcome | null> {
  return labelExemption(opened, conversation) ?? authorExemption(opened, conversation, host);
}

export function labelExemption(
  { pull, policy }: OpenedPullRequest,
  conversation: Conversation,
): Outcome | null {
  const reason = exemptionByLabels(pull.labels, policy.settings.skip);
  if (reason === null || mayBeBlocked(conversation, policy.settings)) return null;
  return withoutReview('passed', reason);
}

/** Whoever has set a label expects a pass, so a failure says why there is none. */
export function explainLabel(outcome: Outcome, { pull, policy }: OpenedPullRequest): Outcome {
  const { gate, report } = outcome;
  const isBlocked = gate?.state === 'failed' && report?.findings.some(({ blocking }) => blocking);
  if (!isBlocked || exemptionByLabels(pull.labels, policy.settings.skip) === null) return outcome;
  return { ...outcome, gate: { ...gate, title: `${gate.title}; labels do not clear a blocker` } };
}

/** The settings vouch for an author alone, not for what somebody else adds to the branch. */
export async function authorExemption(
  opened: OpenedPullRequest,
  conversation: Conversation,
  host: ReadingHost,
): Promise<Outcome | null> {
  const { pull, policy } = opened;
  const logins = policy.settings.skip.authors.map((login) => login.replace(/^@/, '').toLowerCase());
  if (!logins.includes(pull.author.toLowerCase())) return null;
  if (mayBeBlocked(conversation, policy.settings)) return null;
  if (await hasSeveralAuthors(opened, host)) return null;
  return withoutReview('passed', `Not reviewed: the settings exempt ${pull.author}`);
}

/** The open blockers on record: in the summary, or in threads where that was deleted or never came. */
export function knownBlockers(conversation: Conversation, { gate }: Settings): EarlierFinding[] {
  const state = findSummary(conversation)?.state ?? null;
  const { dismissals } = readDecisions(conversation, conversation.headSha, conversation.baseRef);
  const { lost } = findingsOfThreads(conversation, state);
  return [
    ...(state?.findings.filter(({ blocking }) => blocking) ?? []),
    ...lost.filter((finding) => gate.fail_on !== 'never' && isBlocker(finding, gate)),
  ].filter(({ id }) => !dismissals.has(id));
}

/** A summary that somebody has edited, or that cannot be read, may have listed a blocker. */
function mayBeBlocked(conversation: Conversation, settings: Settings): boolean {
  const isUnreadable = findSummary(conversation)?.state === null;
  return isUnreadable || knownBlockers(conversation, settings).length > 0;
}

/** A merge does not count, since anybody may bring a branch up to date. */
async function hasSeveralAuthors(opened: OpenedPullRequest, host: ReadingHost): Promise<boolean> {
  const ids = (await readPullRequestChange(opened, host)).commits.map(({ sha }) => sha);
  await opened.remote.fetchCommits(ids);
  const commits = [...(await readCommitObjects(opened.remote.git, ids)).values()];
  const authors = commits.filter(({ parents }) => parents.length < 2).map(({ author }) => author);
  return unique(authors).length > 1;
}

import { createHash } from 'node:crypto';
import { authoredChanges } from '../../diff/authored-changes.js';
import type { Change, ChangedFile } from '../../diff/change.js';
import { readChangedFiles } from '../../diff/read-change.js';
import type { KnownFinding } from '../../findings/identity.js';
import type { RemoteRepository } from '../../git/remote-repository.js';
import type { Conversation } from '../../github/pull-request.js';
import type { History, LastReview } from '../../review/history/history.js';
import { unique } from '../../support/collections.js';
import { ConclaveError } from '../../support/errors.js';
import type { Policy, ReviewOptions } from '../prepare-review.js';
import type { OpenedPullRequest } from '../read-pull-request.js';
import { decisionsOfKind, readDecisions } from './decisions.js';
import { findSummary, postedFindings } from './own-comments.js';
import { readRemarks } from './read-remarks.js';
import type { ReviewState } from './review-state.js';

/** A result holds only for the settings and personas that produced it, and with a model or without. */
export function digestPolicy(
  { settings, personas, documentPersonas }: Policy,
  { access }: ReviewOptions,
): string {
  const expectsModel = access.models !== null || access.missing !== null;
  const text = JSON.stringify([settings, personas, documentPersonas, expectsModel]);
  return createHash('sha256').update(text).digest('base64url').slice(0, 16);
}

/** `policy` is the digest under which the last review still counts. */
export async function readHistory(
  opened: OpenedPullRequest,
  conversation: Conversation,
  review: { change: Change; reading: History['reading']; policy: string },
): Promise<History> {
  const { pull } = opened;
  const state = findSummary(conversation)?.state ?? null;
  const decisions = readDecisions(conversation, pull.head.sha, pull.base.ref);
  const known = knownIn(conversation);
  const remarks = readRemarks(conversation, pull.author);
  const history = { reading: review.reading, known, decisions, remarks };
  if (state === null) return { ...history, last: null };

  const last = await lastReviewFrom(withWordsFrom(known, state), review, opened.remote);
  if (state.baseRef === pull.base.ref) return { ...history, last };
  // Against another base it is another change. Only the dismissals and the ids carry over.
  const findings = last.findings.filter(({ id }) => decisions.dismissals.has(id));
  return {
    ...history,
    known: lastOfEachId([...state.findings, ...known]),
    last: { ...last, findings, sinceLast: null, isInvalidated: true },
  };
}

function knownIn(conversation: Conversation): KnownFinding[] {
  const dismissed = decisionsOfKind(conversation, 'dismissal').map(({ finding }) => finding);
  return lastOfEachId([...dismissed, ...postedFindings(conversation)]);
}

function lastOfEachId(findings: readonly KnownFinding[]): KnownFinding[] {
  return [...new Map(findings.map((finding) => [finding.id, finding])).values()];
}

/** A crowded state drops the words of its findings, which their threads and dismissals still hold. */
function withWordsFrom(known: readonly KnownFinding[], state: ReviewState): ReviewState {
  const byId = new Map(known.map((finding) => [finding.id, finding]));
  const findings = state.findings.map((finding) => {
    const { title, why } = (finding.why === '' ? byId.get(finding.id) : undefined) ?? finding;
    return { ...finding, title, why };
  });
  return { ...state, findings };
}

async function lastReviewFrom(
  state: ReviewState,
  { change, policy }: { change: Change; policy: string },
  remote: RemoteRepository,
): Promise<LastReview> {
  const listed = new Set(state.covered.paths);
  return {
    ...state,
    isInvalidated: state.policy !== policy,
    covers: (path) => listed.has(path) !== state.covered.isInverse,
    changes: await readChangesSince(state, change, remote),
  };
}

async function readChangesSince(
  state: ReviewState,
  change: Change,
  remote: RemoteRepository,
): Promise<LastReview['changes']> {
  if (state.head === change.head && state.base === change.base) return { authored: [], all: [] };
  try {
    await remote.fetchCommits([state.base, state.head]);
  } catch (error) {
    // GitHub does not promise to keep a commit that was force-pushed away.
    if (error instanceof ConclaveError) return null;
    throw error;
  }
  const before = await readChangedFiles(remote.git, state.base, state.head);
  // After a rebase, most of what differs is other people's work in other files.
  const paths = unique([
    ...[...before, ...change.files].flatMap(({ path, oldPath }) => [path, oldPath]),
    ...state.findings.map(({ file }) => file),
  ]);
  const between = (from: string, to: string): Promise<ChangedFile[]> =>
    from === to ? Promise.resolve([]) : readChangedFiles(remote.git, from, to, paths);
  const [head, base] = await Promise.all([
    between(state.head, change.head),
    between(state.base, change.base),
  ]);
  return { authored: authoredChanges(change.files, { before, head, base }), all: head };
}

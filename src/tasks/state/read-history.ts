import { createHash } from 'node:crypto';
import { authoredChanges } from '../../diff/authored-changes.js';
import type { Change, ChangedFile } from '../../diff/change.js';
import { readChangedFiles } from '../../diff/read-change.js';
import type { Finding } from '../../findings/finding.js';
import type { KnownFinding } from '../../findings/identity.js';
import { splitPlaces } from '../../findings/places.js';
import type { Git } from '../../git/git.js';
import type { RemoteRepository } from '../../git/remote-repository.js';
import type { Conversation } from '../../github/pull-request.js';
import { isBlocker, type History, type LastReview } from '../../review/history/history.js';
import { unique } from '../../support/collections.js';
import { ConclaveError } from '../../support/errors.js';
import type { Policy, ReviewOptions } from '../prepare-review.js';
import type { OpenedPullRequest } from '../read-pull-request.js';
import { decisionsOfKind, readDecisions, readOverviews } from './decisions.js';
import { findSummary, postedFindings } from './own-comments.js';
import { readBaseChanges } from './read-base-changes.js';
import { readRemarks } from './read-remarks.js';
import { findingsOfThreads } from './read-threads.js';
import type { ReviewState } from './review-state.js';

/** A result holds only for the settings and personas that produced it, and with a model or without. */
export function digestPolicy(
  { settings, personas, documentPersonas }: Policy,
  { access }: ReviewOptions,
): string {
  const expectsModel = access.models !== null || access.missing !== null;
  // These say whether a review starts and how it is posted, not what it finds.
  const forReading = {
    ...settings,
    skip: undefined,
    comment_when_clean: undefined,
    overview: undefined,
  };
  const text = JSON.stringify([forReading, personas, documentPersonas, expectsModel]);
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
  const { change, reading } = review;
  const blocks = (finding: Finding): boolean => isBlocker(finding, opened.policy.settings.gate);
  const threads = findingsOfThreads(conversation, state);
  const lost = threads.lost.filter(blocks);
  const closed = [...(state?.closed ?? []), ...threads.closed.filter(blocks)];
  const watched = [...(state?.findings ?? []), ...lost, ...closed].filter(
    (finding) =>
      blocks(finding) && finding.source === 'panel' && !decisions.dismissals.has(finding.id),
  );
  const hasCommits = state !== null && (await fetchEarlier(state, change, opened.remote));
  const since = hasCommits ? state.base : change.base;
  const { git } = opened.remote;
  const fromBase =
    reading === 'replay'
      ? []
      : await readBaseChanges(git, [since, opened.baseTip], watched.flatMap(splitPlaces));
  const history = {
    reading,
    known,
    lost,
    closed,
    fromBase,
    decisions,
    remarks,
    overviews: readOverviews(conversation),
  };
  if (state === null) return { ...history, last: null };

  const listed = new Set(state.covered.paths);
  const isRetargeted = state.baseRef !== pull.base.ref;
  const last: LastReview = {
    ...withWordsFrom(known, state),
    // Against another base it is another change: its findings stand, and all of it is read again.
    ...(isRetargeted && { sinceLast: null }),
    isInvalidated: isRetargeted || state.policy !== review.policy,
    covers: (path) => listed.has(path) !== state.covered.isInverse,
    changes: hasCommits ? await readChangesSince(state, change, git, fromBase) : null,
  };
  return { ...history, last };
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

async function fetchEarlier(
  state: ReviewState,
  change: Change,
  remote: RemoteRepository,
): Promise<boolean> {
  if (state.head === change.head && state.base === change.base) return true;
  try {
    await remote.fetchCommits([state.base, state.head]);
    return true;
  } catch (error) {
    // GitHub does not promise to keep a commit that was force-pushed away.
    if (error instanceof ConclaveError) return false;
    throw error;
  }
}

async function readChangesSince(
  state: ReviewState,
  change: Change,
  git: Git,
  fromBase: readonly ChangedFile[],
): Promise<LastReview['changes']> {
  if (state.head === change.head && state.base === change.base) {
    return { authored: [], all: [], before: change.files, base: [] };
  }
  const before = await readChangedFiles(git, state.base, state.head);
  const places = state.findings.flatMap(splitPlaces);
  // After a rebase, most of what differs is other people's work in other files.
  const paths = unique([
    ...[...before, ...change.files, ...fromBase].flatMap(({ path, oldPath }) => [path, oldPath]),
    ...places.flatMap((place) => [place, ...(place.edits ?? [])]).map(({ file }) => file),
  ]);
  const between = (from: string, to: string): Promise<ChangedFile[]> =>
    from === to ? Promise.resolve([]) : readChangedFiles(git, from, to, paths);
  const [head, base] = await Promise.all([
    between(state.head, change.head),
    between(state.base, change.base),
  ]);
  const authored = authoredChanges(change.files, { before, head, base });
  return { authored, all: head, before, base };
}

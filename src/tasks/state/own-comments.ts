import { z } from 'zod';
import { findingSchema } from '../../findings/finding-schema.js';
import type { Finding, Place } from '../../findings/finding.js';
import { digestQuote, type KnownFinding } from '../../findings/identity.js';
import type { Comment, Conversation, Thread } from '../../github/pull-request.js';
import { shorten } from '../../support/words.js';
import { hasMarker, readMarker, withMarker, type MarkerKind } from './markers.js';
import { reviewStateSchema, type ReviewState } from './review-state.js';

const PLACES_BYTES = 6000;

/** Version 1 of the `finding` marker. */
const threadStateSchema = z.object({
  id: z.string(),
  quoteDigest: z.string(),
  fingerprint: z.string().optional(),
  length: z.int(),
  /** How far the thread reaches past the finding's lines, to take in the rest of its fix. */
  overhang: z.int().optional(),
  title: z.string(),
  why: z.string(),
  /** The release kept this in the comment's last line. */
  confidence: z.number().optional(),
  /** The other places that the comment lists. */
  places: findingSchema.shape.places,
  /** Changes when a place comes or goes, and not when its lines move. */
  placesDigest: z.string().optional(),
  /** What the comment says has become of the finding. */
  shown: z.enum(['open', 'partly-fixed', 'fixed', 'dismissed', 'pre-existing']),
});

export type ThreadState = z.output<typeof threadStateSchema>;

export interface FindingThread {
  thread: Thread;
  comment: Comment;
  state: ThreadState;
}

/** Conclave's identity may be shared with other workflows, so the marker is needed too. */
export function findOwnComment(conversation: Conversation, kind: MarkerKind): Comment | undefined {
  return conversation.comments.find(({ isOwn, body }) => isOwn && hasMarker(kind, body));
}

export function findSummary(
  conversation: Conversation,
): { comment: Comment; state: ReviewState | null } | null {
  const comment = findOwnComment(conversation, 'summary');
  if (comment === undefined) return null;
  const state = comment.isEditedByOther
    ? null
    : readMarker('summary', comment.body, reviewStateSchema);
  return { comment, state };
}

export function markFinding(finding: Finding, body: string, threadEnd = finding.endLine): string {
  const state: ThreadState = {
    id: finding.id,
    quoteDigest: digestQuote(finding.quote),
    fingerprint: finding.fingerprint,
    length: finding.endLine - finding.line + 1,
    ...(threadEnd > finding.endLine && { overhang: threadEnd - finding.endLine }),
    title: finding.title,
    why: shorten(finding.why, 600),
    confidence: finding.confidence,
    ...storePlaces(finding.places),
    shown: 'open',
  };
  return withMarker('finding', state, body);
}

/** Enough to find each place again, for as many as a marker has room for. */
export function storePlaces(
  places: readonly Place[] = [],
): Pick<ThreadState, 'places' | 'placesDigest'> {
  if (places.length === 0) return { places: undefined, placesDigest: undefined };
  let room = PLACES_BYTES;
  const kept = places
    .map(({ file, line, endLine, side, quote }) => ({
      ...{ file, line, endLine },
      ...(side && { side }),
      ...(quote !== undefined && { quote }),
    }))
    .filter((place) => (room -= Buffer.byteLength(JSON.stringify(place))) >= 0);
  const files = places.map(({ file }) => file).sort();
  return {
    places: kept.length === 0 ? undefined : kept,
    placesDigest: digestQuote(files.join('\0')),
  };
}

/** The conversation holds the addresses, so linking a thread takes no request. */
export function threadUrlsIn(conversation: Conversation): Map<string, string> {
  return new Map(findingThreads(conversation).map(({ state, comment }) => [state.id, comment.url]));
}

export function findingThreads(conversation: Conversation): FindingThread[] {
  return conversation.threads.flatMap((thread) => {
    const [comment] = thread.comments;
    if (!comment?.isOwn) return [];
    const state =
      readMarker('finding', comment.body, threadStateSchema) ?? stateFromText(comment.body);
    return state === null ? [] : { thread, comment, state };
  });
}

/** The findings that have an inline comment, at the lines where GitHub shows them now. */
export function postedFindings(conversation: Conversation): KnownFinding[] {
  return findingThreads(conversation).map(({ thread, state }) => {
    const { id, quoteDigest, fingerprint, title, why, length, overhang = 0 } = state;
    const endLine = (thread.line ?? thread.originalLine ?? 1) - overhang;
    const place = { file: thread.path, side: thread.side, line: endLine - length + 1, endLine };
    return { id, quoteDigest, fingerprint, title, why, ...place };
  });
}

/** Where the marker is damaged or newer, the visible text still says which finding this is. */
function stateFromText(body: string): ThreadState | null {
  const [, title, why = ''] = /^\*\*P\d: (.+)\*\*\s+(.*)/m.exec(body) ?? [];
  const id = /<sub>`(\w{6})` · (?:critical|high|medium|low)\b.*<\/sub>\s*$/.exec(body)?.[1];
  if (id === undefined || title === undefined) return null;
  const banner = /^(?:<!--.*\s+)?> \*\*(Fixed|Partly fixed|Dismissed|Pre-existing)\b/
    .exec(body)?.[1]
    ?.toLowerCase();
  const shown = threadStateSchema.shape.shown.catch('open').parse(banner?.replace(' ', '-'));
  return { id, quoteDigest: '', length: 1, title, why, shown };
}

import { z } from 'zod';
import type { Finding } from '../../findings/finding.js';
import { digestQuote, type KnownFinding } from '../../findings/identity.js';
import type { Comment, Conversation, Thread } from '../../github/pull-request.js';
import { shorten } from '../../support/words.js';
import { hasMarker, readMarker, withMarker, type MarkerKind } from './markers.js';
import { reviewStateSchema, type ReviewState } from './review-state.js';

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
    shown: 'open',
  };
  return withMarker('finding', state, body);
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
  const banner = /^> \*\*(Fixed|Partly fixed|Dismissed|Pre-existing)\b/m
    .exec(body)?.[1]
    ?.toLowerCase();
  const shown = threadStateSchema.shape.shown.catch('open').parse(banner?.replace(' ', '-'));
  return { id, quoteDigest: '', length: 1, title, why, shown };
}

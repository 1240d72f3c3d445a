import { z } from 'zod';
import type { Finding } from '../../findings/finding.js';
import { digestQuote, type KnownFinding } from '../../findings/identity.js';
import type { Comment, Conversation } from '../../github/pull-request.js';
import { shorten } from '../../support/words.js';
import { hasMarker, readMarker, withMarker } from './markers.js';

const summaryState = z.object({ head: z.string(), baseRef: z.string(), passed: z.boolean() });
const findingState = z.object({
  id: z.string(),
  quoteDigest: z.string(),
  length: z.int(),
  title: z.string(),
  why: z.string(),
});

export type SummaryState = z.output<typeof summaryState>;

/** Conclave's summary comment. Its identity may be shared, so the marker is needed too. */
export function findSummary(
  conversation: Conversation,
): { comment: Comment; state: SummaryState | null } | null {
  const comment = conversation.comments.find(
    ({ isOwn, body }) => isOwn && hasMarker('summary', body),
  );
  if (comment === undefined) return null;
  const state = comment.isEditedByOther ? null : readMarker('summary', comment.body, summaryState);
  return { comment, state };
}

export function markFinding(finding: Finding, body: string): string {
  const state: z.output<typeof findingState> = {
    id: finding.id,
    quoteDigest: digestQuote(finding.quote),
    length: finding.endLine - finding.line + 1,
    title: finding.title,
    why: shorten(finding.why, 600),
  };
  return withMarker('finding', state, body);
}

/** The findings that have an inline comment, at the lines where GitHub shows them now. */
export function postedFindings(conversation: Conversation): KnownFinding[] {
  return conversation.threads.flatMap(({ comments: [first], path, side, line, originalLine }) => {
    const state = first?.isOwn ? readMarker('finding', first.body, findingState) : null;
    if (state === null) return [];
    const { length, ...known } = state;
    const endLine = line ?? originalLine ?? 1;
    return { ...known, file: path, side, line: endLine - length + 1, endLine };
  });
}

import { z } from 'zod';
import { knownFindingSchema } from '../../findings/finding-schema.js';
import type { Comment, Conversation } from '../../github/pull-request.js';
import type { Overview } from '../../report/overview.js';
import type { Decisions, Signed } from '../../report/report.js';
import { readMarker } from './markers.js';
import { findSummary } from './own-comments.js';
import { storedOverviewSchema } from './stored-overview.js';
import { storedStackSchema } from './stored-stack.js';

const signed = { by: z.string(), reason: z.string() };

const decisionSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('dismissal'), finding: knownFindingSchema, ...signed }),
  z.object({ kind: z.literal('override'), head: z.string(), baseRef: z.string(), ...signed }),
  z.object({ kind: z.literal('pause'), isPaused: z.boolean() }),
  z.object({ kind: z.literal('refusal'), login: z.string() }),
  z.object({ kind: z.literal('stack'), stack: storedStackSchema }),
  z.object({ kind: z.literal('stack-dismissal') }),
  z.object({ kind: z.literal('overview'), overview: storedOverviewSchema }),
]);

/** Version 1 of the `reply` marker. `to` names the command, so that none is answered twice. */
const replySchema = z.object({ to: z.string(), decision: decisionSchema.nullable().catch(null) });

export type Decision = z.output<typeof decisionSchema>;
export type ReplyState = z.output<typeof replySchema>;

/**
 * Conclave's replies to commands, oldest first. Each decision lives in a reply of its own and not
 * only in the summary, so two runs at once cannot overwrite each other's.
 */
export function readReplies(conversation: Conversation): (ReplyState & { comment: Comment })[] {
  const inThreads = conversation.threads.flatMap((thread) => thread.comments);
  return [...conversation.comments, ...inThreads]
    .filter(({ isOwn, isEditedByOther }) => isOwn && !isEditedByOther)
    .sort(
      (first, second) => first.createdAt.localeCompare(second.createdAt) || first.id - second.id,
    )
    .flatMap((comment) => {
      const state = readMarker('reply', comment.body, replySchema);
      return state === null ? [] : { ...state, comment };
    });
}

export function decisionsOfKind<Kind extends Decision['kind']>(
  conversation: Conversation,
  kind: Kind,
): Extract<Decision, { kind: Kind }>[] {
  return readReplies(conversation)
    .map(({ decision }) => decision)
    .filter((decision): decision is Extract<Decision, { kind: Kind }> => decision?.kind === kind);
}

/** The decisions that apply to one head against one base branch. */
export function readDecisions(
  conversation: Conversation,
  head: string,
  baseRef: string,
): Decisions {
  const dismissals = new Map<string, Signed>();
  for (const { id, by, reason } of findSummary(conversation)?.state?.dismissals ?? []) {
    dismissals.set(id, { by, reason });
  }
  for (const { finding, by, reason } of decisionsOfKind(conversation, 'dismissal')) {
    dismissals.set(finding.id, { by, reason });
  }
  const override = decisionsOfKind(conversation, 'override').findLast(
    (decision) => decision.head === head && decision.baseRef === baseRef,
  );
  return { dismissals, override: override ? { by: override.by, reason: override.reason } : null };
}

/** The overviews that have been paid for: in the summary, and in replies. */
export function readOverviews(conversation: Conversation): Overview[] {
  const holders = [findSummary(conversation)?.state, ...decisionsOfKind(conversation, 'overview')];
  return holders.flatMap((holder) => holder?.overview ?? []);
}

export function isPaused(conversation: Conversation): boolean {
  return decisionsOfKind(conversation, 'pause').at(-1)?.isPaused ?? false;
}

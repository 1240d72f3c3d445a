import type { Conversation, PullRequest } from '../../github/pull-request.js';
import { computeResult } from '../compute-result.js';
import type { Outcome } from '../outcome.js';
import { publishReport } from '../publish/publish-report.js';
import { openPullRequest } from '../read-pull-request.js';
import { gateOf, outcomeOf } from '../review-pull-request.js';
import { findSummary } from '../state/own-comments.js';
import type { Invocation } from './command.js';

export function hasResult(pull: PullRequest, conversation: Conversation): boolean {
  const state = findSummary(conversation)?.state;
  return state?.head === pull.head.sha && state.baseRef === pull.base.ref;
}

/** Posts the last result again under the present decisions. Undefined if this head has none. */
export async function replay(
  { pull, host }: Invocation,
  conversation: Conversation,
): Promise<Outcome | undefined> {
  if (!hasResult(pull, conversation)) return undefined;
  const opened = await openPullRequest(pull, host);
  const result = await computeResult(opened, conversation, host, { reading: 'replay' });
  const publication = await publishReport(result, opened, host);
  return publication.newBase === null ? outcomeOf(publication, pull) : undefined;
}

export async function setGate(outcome: Outcome, { pull, host }: Invocation): Promise<Outcome> {
  if (outcome.gate !== null) await gateOf(pull, host).set(outcome.gate);
  return outcome;
}

import type { Conversation, PullRequest } from '../github/pull-request.js';
import { computeResult } from './compute-result.js';
import type { ReadingHost } from './host.js';
import { gateStateOf, type Outcome } from './outcome.js';
import { publishReport, type Publication } from './publish/publish-report.js';
import { blobUrlOf, openPullRequest } from './read-pull-request.js';
import { findSummary } from './state/own-comments.js';

export function hasResult(pull: PullRequest, conversation: Conversation): boolean {
  const state = findSummary(conversation)?.state;
  return state?.head === pull.head.sha && state.baseRef === pull.base.ref;
}

/** Posts the last result again under the present decisions. Undefined if this head has none. */
export async function replay(
  { pull, host }: { pull: PullRequest; host: ReadingHost },
  conversation: Conversation,
): Promise<Outcome | undefined> {
  if (!hasResult(pull, conversation)) return undefined;
  const opened = await openPullRequest(pull, host);
  const result = await computeResult(opened, conversation, host, { reading: 'replay' });
  const publication = await publishReport(result, opened, host);
  return publication.newBase === null ? outcomeOf(publication, pull) : undefined;
}

export function outcomeOf(
  { report, summaryUrl, inlineIds }: Publication,
  pull: PullRequest,
): Outcome {
  return {
    gate: gateStateOf(report, { blobUrl: blobUrlOf(pull), url: summaryUrl, takesCommands: true }),
    report,
    inlineIds,
  };
}

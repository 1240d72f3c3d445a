import { isComplete } from '../../report/headline.js';
import type { Report } from '../../report/report.js';
import { gateStateOf, type Outcome } from '../outcome.js';
import { blobUrlOf, type OpenedPullRequest } from '../read-pull-request.js';
import { findingThreads, findOwnComment } from '../state/own-comments.js';

/** The outcome of a report that needs no comment, or else null. What was said before is kept true. */
export async function staySilent(
  report: Report,
  { client, pull, policy }: OpenedPullRequest,
): Promise<Outcome | null> {
  if (policy.settings.comment_when_clean || !isClean(report)) return null;
  const now = await client.readConversation();
  const hasSpoken = findOwnComment(now, 'summary') !== undefined || findingThreads(now).length > 0;
  if (hasSpoken || now.baseRef !== pull.base.ref) return null;
  const gate = gateStateOf(report, { blobUrl: blobUrlOf(pull) });
  return { gate, report, inlineIds: new Set(), isSilent: true };
}

/** Whether a report holds nothing that a person must see. */
export function isClean(report: Report): boolean {
  const { findings, manualChecks, preExisting, secretsInHistory = [], completion } = report;
  const toSee = [
    ...[findings, manualChecks, preExisting, secretsInHistory],
    completion?.criteria.filter(({ mark }) => mark !== 'met') ?? [],
    completion?.outOfScope ?? [],
    report.plans?.filter(({ verdict }) => verdict !== 'ready') ?? [],
  ];
  return isComplete(report) && report.gate.passed && toSee.every((list) => list.length === 0);
}

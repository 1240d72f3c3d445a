import type { Finding } from '../../findings/finding.js';
import type { KnownFinding } from '../../findings/identity.js';
import { SEVERITIES } from '../../findings/severity.js';
import type { Conversation } from '../../github/pull-request.js';
import type { ClosedFinding } from '../../report/report.js';
import type { EarlierFinding, History } from '../../review/history/history.js';
import { findingThreads, postedFindings, type FindingThread } from './own-comments.js';
import type { ReviewState } from './review-state.js';

/** The foot of a persona's finding, now and in the release. A rule will find its own again. */
const FOOTERS = [
  /<sub>`\w+` · [^·]+ · found by ([^·]+) · .*<\/sub>\s*$/,
  /<sub>`\w+` · [^·]+ · (.+?) · (\d+)% confidence.*<\/sub>\s*$/,
];
/** For a finding whose marker is damaged. It was confirmed, or it would have no thread. */
const ASSUMED_PERCENT = 80;

/**
 * What the threads know and the summary does not, because it was deleted, or its run was cut short:
 * the findings that are still open, and the code of those that were closed.
 */
export function findingsOfThreads(
  conversation: Conversation,
  state: ReviewState | null,
): Required<Pick<History, 'lost' | 'closed'>> {
  const idsOf = (findings: readonly { id: string }[] = []): string[] =>
    findings.map(({ id }) => id);
  const listed = new Set(idsOf(state?.findings));
  const fixed = new Set([...idsOf(state?.closed), ...(state?.unmarked ?? [])]);
  const places = postedFindings(conversation);
  const lost: EarlierFinding[] = [];
  const closed: ClosedFinding[] = [];
  for (const [index, own] of findingThreads(conversation).entries()) {
    const [place, rest] = [places[index], readComment(own)];
    if (place === undefined || rest === null || listed.has(place.id)) continue;
    if (own.state.shown === 'fixed' || fixed.has(place.id)) {
      closed.push({ ...place, ...rest, isWritten: true, reason: 'It was judged fixed.' });
    } else {
      lost.push({ ...place, ...rest, isPreExisting: false });
    }
  }
  return { lost, closed };
}

type Rest = Omit<Finding, keyof KnownFinding> & Pick<Finding, 'quote'>;

function readComment({ comment, state }: FindingThread): Rest | null {
  const label = /^\*\*(P\d): /m.exec(comment.body)?.[1];
  const severity = SEVERITIES.find((each) => each === label);
  const footer = FOOTERS.map((pattern) => pattern.exec(comment.body)).find(Boolean);
  const [, names, percent = ASSUMED_PERCENT] = footer ?? [];
  if (severity === undefined || names === undefined) return null;
  return {
    ...{ quote: '', fix: null, route: 'manual', evidence: [], notes: [], references: [] },
    severity,
    confidence: state.confidence ?? Number(percent) / 100,
    ...(state.places && { places: state.places }),
    source: 'panel',
    reviewers: names.replace(/ and \d+ more$/, '').split(', '),
    // No other finding is given a thread.
    verification: 'confirmed',
    standing: 'open',
    blocking: false,
  };
}

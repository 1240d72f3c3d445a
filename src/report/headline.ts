import type { Finding } from '../findings/finding.js';
import { SEVERITIES } from '../findings/severity.js';
import { unique } from '../support/collections.js';
import { formatNumber, listSome } from '../support/words.js';
import type { Report, Verdict } from './report.js';
import { countFiles, filesWith } from './wording.js';

const VERDICT_NAMES: Readonly<Record<Verdict, string>> = {
  ready: 'Ready',
  'ready-with-fixes': 'Ready with fixes',
  'not-ready': 'Not ready',
  unknown: 'Incomplete',
};

/** What a commit status holds. */
const MOST_CHARACTERS = 140;
/** Names come back from comments, so nothing else is taken for one. */
const LOGIN = /^[a-z\d][\w-]{0,38}(?:\[bot\])?$/i;

/**
 * One line that fits a commit status. Its only outside text is logins, which `asName` marks in the
 * reader's format.
 */
export function headline(report: Report, asName = (login: string): string => login): string {
  const write = (dismissed: string): string => {
    const outcome = isComplete(report)
      ? completeOutcome(report, dismissed)
      : [incompleteOutcome(report), dismissed].filter(Boolean).join('; ');
    return report.mode === 'rules-only'
      ? `${outcome} (rules only, no model read the change)`
      : outcome;
  };
  const fitting = describeDismissed(report, (login) => login).findIndex(
    (words) => write(words).length <= MOST_CHARACTERS,
  );
  return write(describeDismissed(report, asName)[fitting] ?? '');
}

/** Ways to say "1 P0 dismissed by a login", the fullest first. */
function describeDismissed({ dismissed }: Report, asName: (login: string) => string): string[] {
  if (dismissed.length === 0) return [];
  const what = `${countSeverities(dismissed.map(({ finding }) => finding))} dismissed`;
  const logins = unique(dismissed.map(({ by }) => by));
  const named = logins.every((login) => LOGIN.test(login))
    ? [3, 1].map((limit) => `${what} by ${listSome(logins.map(asName), limit)}`)
    : [];
  return [...named, what, `${formatNumber(dismissed.length)} dismissed`];
}

export function isComplete(report: Report): boolean {
  return report.status === 'complete' && report.verdict !== 'unknown';
}

/** "1 P0, 2 P2", or nothing. */
export function countSeverities(findings: readonly Finding[]): string {
  return SEVERITIES.flatMap((severity) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count === 0 ? [] : [`${formatNumber(count)} ${severity}`];
  }).join(', ');
}

function completeOutcome(report: Report, dismissed: string): string {
  const doubts = report.manualChecks.length;
  const parts = [
    countSeverities(report.findings),
    doubts > 0 && `${formatNumber(doubts)} to check by hand`,
    dismissed,
  ];
  return `${VERDICT_NAMES[report.verdict]}: ${parts.filter(Boolean).join('; ') || describeNothing(report)}`;
}

function describeNothing({ files, mode }: Report): string {
  if (files.length === 0) return 'nothing to review, the change is empty';
  const wasRead = filesWith(files, 'reviewed').length > 0 || mode === 'rules-only';
  return wasRead ? 'no findings' : 'nothing to review';
}

function incompleteOutcome(report: Report): string {
  const counts = countSeverities(report.findings);
  if (report.verdict === 'not-ready' && counts !== '') {
    return `Not ready: ${counts}; review incomplete`;
  }
  const gap =
    filesWith(report.files, 'unreviewed').length === 0
      ? 'the review did not finish'
      : `${countFiles(report.files, 'unreviewed')} not reviewed`;
  return counts === '' ? `Incomplete: ${gap}` : `Incomplete: ${gap}; ${counts} so far`;
}

import type { Finding } from '../findings/finding.js';
import { SEVERITIES } from '../findings/severity.js';
import { formatNumber } from '../support/words.js';
import type { Report, Verdict } from './report.js';
import { countFiles, filesWith } from './wording.js';

const VERDICT_NAMES: Readonly<Record<Verdict, string>> = {
  ready: 'Ready',
  'ready-with-fixes': 'Ready with fixes',
  'not-ready': 'Not ready',
  unknown: 'Incomplete',
};

/** One plain line with no untrusted text, within the 140 characters of a commit status. */
export function headline(report: Report): string {
  const outcome = isComplete(report) ? completeOutcome(report) : incompleteOutcome(report);
  return report.mode === 'rules-only'
    ? `${outcome} (rules only, no model read the change)`
    : outcome;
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

function completeOutcome(report: Report): string {
  const doubts = report.manualChecks.length;
  const parts = [
    countSeverities(report.findings),
    doubts > 0 && `${formatNumber(doubts)} to check by hand`,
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

import type { Settings } from '../../config/settings.js';
import { linesOf, sideOf, type ChangedFile } from '../../diff/change.js';
import type { Finding } from '../../findings/finding.js';
import { removalOf, type Removal } from '../../report/report.js';
import { reachesThreshold } from '../decide.js';
import { distinctiveNames } from '../verify/search-claim.js';
import type { Remark } from './history.js';
import { COMMENTS_PERSONA, findSameRemark, linkToRequest } from './remarks.js';

export interface Sieve {
  settings: Settings;
  remarks: readonly Remark[];
  requests: readonly Remark[];
  /** What the personas read, if that was less than the whole change. */
  pushed: readonly ChangedFile[] | null;
}

/** Takes out the new findings that would wear people out: late ones, and those already made. */
export function siftFindings(
  findings: readonly Finding[],
  sieve: Sieve,
): { kept: Finding[]; removed: Removal[] } {
  const results = findings.map((finding) => sift(finding, sieve));
  return {
    kept: results.filter((result) => 'id' in result),
    removed: results.filter((result) => 'stage' in result),
  };
}

function sift(finding: Finding, { settings, remarks, requests, pushed }: Sieve): Finding | Removal {
  if (finding.reviewers.includes(COMMENTS_PERSONA)) {
    const linked = linkToRequest(finding, requests);
    return linked ?? removalOf(finding, 'ungrounded', 'it names no comment of a reviewer');
  }
  const isCritical = finding.severity === 'P0';
  if (pushed !== null && !isCritical && !concernsPush(finding, pushed)) {
    return removalOf(finding, 'untouched', 'its code has not changed since the last review');
  }
  const remark = findSameRemark(finding, remarks);
  if (remark === undefined) return finding;
  const label = `already said by ${remark.author}`;
  // It must still count for the gate, or an author could defuse a finding by mentioning it first.
  if (!isCritical && !reachesThreshold(finding, settings.gate)) {
    return removalOf(finding, 'already-said', label);
  }
  return { ...finding, references: [{ kind: 'repeat', label, url: remark.url }] };
}

/** On the pushed lines, or elsewhere and about a name that they change, as a broken caller is. */
function concernsPush(finding: Finding, pushed: readonly ChangedFile[]): boolean {
  const own = pushed.filter(({ path }) => path === finding.file).flatMap(({ hunks }) => hunks);
  const changed = pushed.flatMap(linesOf).filter(({ kind }) => kind !== 'context');
  if (finding.side === 'old') {
    const quoted = new Set(finding.quote.split('\n'));
    return changed.some(({ kind, text }) => kind === 'removed' && quoted.has(text));
  }
  const isOnPush = own.some((hunk) =>
    sideOf(hunk, 'new').some(({ number }) => number >= finding.line && number <= finding.endLine),
  );
  const words = new Set(changed.flatMap(({ text }) => text.match(/\w+/g) ?? []));
  return isOnPush || distinctiveNames(finding).some((name) => words.has(name));
}

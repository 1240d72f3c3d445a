import type { Finding } from '../../findings/finding.js';
import { reachesThreshold } from '../../report/decide.js';
import { removalOf, type Removal } from '../../report/report.js';
import { matchGlobs } from '../../support/globs.js';
import type { Reads } from '../material.js';
import { concernsPush } from './concerns-push.js';
import { COMMENTS_PERSONA, findSameRemark, linkToRequest } from './remarks.js';

export type SiftingInputs = Reads<
  'settings' | 'remarks' | 'requests' | 'isPartial' | 'scope' | 'history'
>;

/** Takes out the new findings that would wear people out: unwanted, late or already made. */
export function siftFindings(
  findings: readonly Finding[],
  review: SiftingInputs,
): { kept: Finding[]; removed: Removal[] } {
  const isIgnored = matchGlobs(review.settings.ignore);
  const results = findings.map((finding) =>
    isIgnored(finding.file)
      ? removalOf(finding, 'ungrounded', 'its file is ignored in the settings')
      : sift(finding, review),
  );
  return {
    kept: results.filter((result) => 'id' in result),
    removed: results.filter((result) => 'stage' in result),
  };
}

function sift(finding: Finding, review: SiftingInputs): Finding | Removal {
  const { remarks, requests, isPartial, scope, settings } = review;
  if (finding.reviewers.includes(COMMENTS_PERSONA)) {
    const linked = linkToRequest(finding, requests);
    return linked ?? removalOf(finding, 'ungrounded', 'it names no comment of a reviewer');
  }
  const isCritical = finding.severity === 'P0';
  if (isPartial && !isCritical && !concernsPush(finding, scope.readable)) {
    return removalOf(finding, 'untouched', 'its code has not changed since the last review');
  }
  // It must still count for the gate, or an author could defuse a finding by mentioning it first.
  const mustCount = isCritical || reachesThreshold(finding, settings.gate);
  const dismissal = review.history?.decisions.dismissals.get(finding.cause?.openId ?? '');
  if (dismissal !== undefined && !mustCount) {
    return removalOf(finding, 'already-said', `${dismissal.by} dismissed its cause`);
  }
  const remark = findSameRemark(finding, remarks);
  if (remark === undefined) return finding;
  const label = `already said by ${remark.author}`;
  if (!mustCount) return removalOf(finding, 'already-said', label);
  return { ...finding, references: [{ kind: 'repeat', label, url: remark.url }] };
}

import { MASK } from '../code/secret-masker.js';
import type { Settings } from '../config/settings.js';
import { compareClaims, type Claim } from '../findings/finding.js';
import { assignIds } from '../findings/identity.js';
import { checkFixes } from '../fixes/check-fixes.js';
import type { PanelClaim } from '../panel/ground/ground-findings.js';
import { asChange, type Document } from '../panel/subjects/document-subject.js';
import { reachesThreshold } from '../report/decide.js';
import type { PlanReportFinding } from '../report/plan-report.js';
import type { PlanFinding } from './checks/problem.js';

/** Its fix corrects the spelling of a path. Other checks cannot tell what the author means. */
const FIXED_UNASKED = ['missing-file'];

export function claimOf({ check, ...finding }: PlanFinding, file: string): PanelClaim {
  const fix = finding.fix?.includes(MASK) ? null : finding.fix;
  const routeOfFix = FIXED_UNASKED.includes(check) ? 'auto' : 'confirm';
  const route: Claim['route'] = fix === null ? 'manual' : routeOfFix;
  const source = { source: 'rule' as const, reviewers: [check], confidence: 1 };
  return { ...finding, ...source, file, side: 'new', fix, route, evidence: [], notes: [] };
}

/** Checks the fixes, gives ids, and puts errors before omissions. */
export async function toPlanFindings(
  claims: readonly PanelClaim[],
  document: Document,
  gate: Settings['gate'],
): Promise<PlanReportFinding[]> {
  const checked = await checkFixes(claims.toSorted(compareClaims), asChange(document));
  const ids = assignIds(checked, []);
  const findings = checked.map((claim): PlanReportFinding => ({
    id: ids.get(claim) ?? '',
    check: claim.reviewers[0]?.split(' ')[0] ?? '',
    ...claim,
    kind: claim.kind ?? 'error',
    verification: claim.source === 'rule' ? 'confirmed' : 'unchecked',
    standing: 'new',
    references: [],
    blocking: reachesThreshold(claim, gate),
  }));
  return findings.sort((first, second) => first.kind.localeCompare(second.kind));
}

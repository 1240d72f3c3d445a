import { compareClaims, withoutFix, type CheckedClaim, type Finding } from '../findings/finding.js';
import { assignIds } from '../findings/identity.js';
import { sumUsage } from '../model/usage.js';
import type { Report } from '../report/report.js';
import { runRules } from '../rules/run-rules.js';
import { consultPanel, withoutPanel } from './consult-panel.js';
import { blocks, decide } from './decide.js';
import { checkFixes } from './fixes/check-fixes.js';
import { gather } from './plan-review.js';
import type { ReviewRequest } from './request.js';

/** One whole review. It posts nothing and prints nothing. */
export async function reviewChange(request: ReviewRequest): Promise<Report> {
  const { settings, session } = request;
  const gathered = await gather(request);
  const { claims: ruleClaims, problems: ruleProblems } = await runRules(gathered, request);
  const outcome =
    session === null
      ? withoutPanel(request, gathered)
      : await consultPanel(request, session, gathered, ruleClaims);

  const certain = ruleClaims.map((claim): CheckedClaim => ({
    ...claim,
    verification: 'confirmed',
  }));
  const claims = await checkFixes(
    [...certain, ...outcome.claims].sort(compareClaims),
    gathered.change,
  );
  const manualChecks = outcome.manualChecks.toSorted(compareClaims);
  const preExisting = outcome.preExisting.map(withoutFix).sort(compareClaims);
  const ids = assignIds([...claims, ...manualChecks, ...preExisting], request.known ?? []);
  const toFinding = (claim: CheckedClaim): Finding => ({
    id: ids.get(claim) ?? '',
    ...claim,
    blocking: blocks(claim, settings.gate),
  });
  const findings = claims.map(toFinding);
  const { subject, base, head } = gathered.change;
  const problems = [...outcome.problems, ...ruleProblems];
  const isCutShort = outcome.status === 'complete' && ruleProblems.length > 0;
  const status = isCutShort ? 'partial' : outcome.status;
  return {
    version: 1,
    subject,
    base,
    head,
    mode: session === null ? 'rules-only' : 'panel',
    status,
    problems: await Promise.all(problems.map((problem) => gathered.masker.mask(problem))),
    ...decide(findings, status, settings.gate),
    files: outcome.files,
    triage: outcome.triage,
    findings,
    manualChecks: manualChecks.map(toFinding),
    preExisting: preExisting.map(toFinding),
    residualRisks: outcome.residualRisks,
    testingGaps: outcome.testingGaps,
    removed: outcome.removed,
    stack: null,
    usage: session?.usage() ?? sumUsage([]),
  };
}

import { sumUsage } from '../model/usage.js';
import type { Report } from '../report/report.js';
import { runRules } from '../rules/run-rules.js';
import { hearChangedPlans, withPlans, withPlanStandings } from './changed-plans.js';
import { checkCompletion, completionProblems } from './completion/check-completion.js';
import { consultPanel, withoutPanel } from './consult-panel.js';
import { applyDecisions, blocks, decide } from '../report/decide.js';
import { checkFixes } from '../fixes/check-fixes.js';
import { gather } from './gather.js';
import { NO_DECISIONS } from './history/history.js';
import { findSecretsInHistory, withSecretsInHistory } from './history/secrets-in-history.js';
import { tallySinceLast, withEarlierRemarks } from './history/since-last.js';
import type { ReviewRequest } from './request.js';
import { settlePlaces } from './history/settle-places.js';
import { suggestStack } from './suggest-stack.js';

/** One whole review. It posts nothing and prints nothing. */
export async function reviewChange(request: ReviewRequest): Promise<Report> {
  const { settings, session, history } = request;
  const decisions = history?.decisions ?? NO_DECISIONS;
  const gathered = await gather(request);
  const { change, masker } = gathered;
  const rules = await runRules(gathered, request);
  const plans = await hearChangedPlans(request, gathered);
  const known = [
    ...rules.claims,
    ...plans.flatMap((plan) => [...plan.claims, ...plan.preExisting]),
  ];
  const [panel, completion, stack] = await Promise.all([
    session === null
      ? withoutPanel(request, gathered)
      : consultPanel(request, session, gathered, known),
    checkCompletion(request, gathered),
    suggestStack(request, gathered),
  ]);
  const hearing = withPlans(panel, plans);
  const said = {
    claims: [...rules.claims, ...hearing.claims],
    preExisting: hearing.preExisting,
    unchecked: {
      rules: rules.failed,
      plans: plans.filter(({ isChecked }) => !isChecked).map(({ path }) => path),
    },
  };
  const settled = await settlePlaces(said, request, gathered);

  const checked = await checkFixes(settled.findings, change);
  const findings = checked
    .filter(({ verification }) => verification !== 'uncertain')
    .map((finding) => ({ ...finding, blocking: blocks(finding, settings.gate) }));
  const problems = [
    ...rules.problems,
    ...hearing.problems,
    ...settled.problems,
    ...completionProblems(completion),
  ];
  const status = hearing.status === 'complete' && problems.length > 0 ? 'partial' : hearing.status;
  const report: Report = {
    version: 1,
    subject: change.subject,
    base: change.base,
    head: change.head,
    mode: hearing.mode,
    status,
    problems: await Promise.all([...new Set(problems)].map((problem) => masker.mask(problem))),
    ...decide(findings, status, settings.gate),
    override: null,
    sinceLast: tallySinceLast(settled, gathered, decisions),
    files: hearing.files,
    findings,
    manualChecks: checked.filter(({ verification }) => verification === 'uncertain'),
    preExisting: settled.preExisting,
    dismissed: [],
    ...(settled.closed.length > 0 && { closed: settled.closed }),
    ...(await withEarlierRemarks(hearing, gathered)),
    removed: [...hearing.removed, ...settled.removed],
    ...(completion && { completion }),
    stack,
    usage: session?.usage() ?? sumUsage([]),
  };
  const decided = withPlanStandings(applyDecisions(report, decisions, settings.gate), plans);
  return withSecretsInHistory(
    decided,
    await findSecretsInHistory(request, masker, [...rules.claims, ...checked]),
  );
}

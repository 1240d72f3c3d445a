import { askPersonas } from '../panel/ask/ask-personas.js';
import { groundFindings } from '../panel/ground/ground-findings.js';
import type { Editing } from '../panel/join/editor.js';
import { joinFindings, type Joined } from '../panel/join/join-findings.js';
import { codeSubject } from '../panel/subjects/code-subject.js';
import type { Report } from '../report/report.js';
import { runRules, type RuleResults } from '../rules/run-rules.js';
import { reviewChangedPlans } from './changed-plans.js';
import { checkCompletion } from './completion/check-completion.js';
import type { ChangedPlan } from './edited-plan.js';
import { gather } from './gather.js';
import type { SaidAndUnchecked } from './history/settle-findings.js';
import { settlePlaces } from './history/settle-places.js';
import type { Reads } from './material.js';
import { overviewForSummary } from './overview/write-overview.js';
import { findingsWithinPaths } from './named-paths.js';
import type { ReviewRequest } from './request.js';
import { suggestStack } from './split-change.js';
import { triageChange, withoutPersonas } from './triage-change.js';
import { writeReport } from './write-report.js';

/** One whole review, in the steps of docs/review.md. It posts nothing and prints nothing. */
export async function reviewChange(request: ReviewRequest): Promise<Report> {
  // 1. Gather
  const review = await gather(request);

  // 2. Rules. The plans that the change edits pass through steps 2 to 6 as documents.
  const rules = await runRules(review);
  const plans = await reviewChangedPlans(review);
  const known = [rules.claims, ...plans.flatMap((plan) => [plan.claims, plan.preExisting])].flat();

  // 3. Triage
  const panel = review.session === null ? withoutPersonas(review) : await triageChange(review);
  const subject = codeSubject(panel.batches, known, review);

  // 4. Ask. What depends on no finding is worked out meanwhile.
  const [answers, completion, stack] = await Promise.all([
    askPersonas(subject, review),
    checkCompletion(review),
    suggestStack(review),
  ]);

  // 5. Ground
  const grounded = findingsWithinPaths(await groundFindings(answers, subject), review);

  // 6. Edit
  const joined = await joinFindings(grounded, subject, editingOf(review));

  // 7. Verify what is new, and judge what earlier reviews left open
  const settled = await settlePlaces(collectClaims(rules, joined, plans), review);

  // Last, so that it spends only what the review has left of the budget.
  const overview = await overviewForSummary(review);

  // 8. Decide
  const results = { rules, plans, panel, answers, joined, settled, completion, stack };
  return { ...(await writeReport(results, review)), ...(overview && { overview }) };
}

function editingOf({ session, settings, last }: Reads<'session' | 'settings' | 'last'>): Editing {
  const open = (last?.findings ?? []).filter(
    (each) => each.source === 'panel' && !each.isPreExisting,
  );
  // One reader seldom repeats itself.
  return {
    session: settings.depth === 'quick' ? null : session,
    language: settings.language,
    open,
  };
}

function collectClaims(rules: RuleResults, joined: Joined, plans: ChangedPlan[]): SaidAndUnchecked {
  return {
    claims: [rules, joined, ...plans].flatMap(({ claims }) => claims),
    preExisting: [joined, ...plans].flatMap(({ preExisting }) => preExisting),
    unchecked: {
      rules: rules.failed,
      plans: plans.filter(({ isChecked }) => !isChecked).map(({ path }) => path),
    },
  };
}

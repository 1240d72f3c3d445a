import { compareSeverity } from '../../findings/severity.js';
import type { Plan } from '../read/plan.js';
import { checkFiles } from './absent-files.js';
import { wrongCounts, wrongUnitCounts } from './counts.js';
import { expiredFacts } from './expired-facts.js';
import { unknownIds, unservedRequirements } from './ids.js';
import { brokenLinks } from './links.js';
import { openQuestions, placeholders, revisionHistory } from './loose-ends.js';
import type { Check, CheckContext, PlanFinding, Problem } from './problem.js';
import { dependencyCycles, oversizedUnits, unverifiableUnits } from './unit-faults.js';
import { staleValues } from './values.js';

const CHECKS: Check[] = [
  brokenLinks,
  unknownIds,
  checkFiles,
  staleValues,
  wrongCounts,
  wrongUnitCounts,
  dependencyCycles,
  unservedRequirements,
  unverifiableUnits,
  oversizedUnits,
  placeholders,
  openQuestions,
  revisionHistory,
  expiredFacts,
];
const OMISSIONS = new Set<Problem['check']>([
  'unserved-requirement',
  'unverifiable-unit',
  'placeholder',
  'open-question',
]);

/** Every check that needs no model; the worst findings first, then by line. */
export async function checkPlan(plan: Plan, context: CheckContext): Promise<PlanFinding[]> {
  const problems = new Map<string, Problem>();
  for (const check of CHECKS) {
    for (const problem of await check(plan, context)) {
      problems.set(`${problem.line} ${problem.title}`, problem);
    }
  }
  return Array.from(problems.values(), (problem) => toFinding(plan, problem)).sort(
    (first, second) => compareSeverity(first.severity, second.severity) || first.line - second.line,
  );
}

function toFinding(plan: Plan, problem: Problem): PlanFinding {
  return {
    ...problem,
    endLine: problem.line,
    quote: plan.lines[problem.line - 1] ?? '',
    fix: problem.fix ?? null,
    kind: OMISSIONS.has(problem.check) ? 'omission' : 'error',
  };
}

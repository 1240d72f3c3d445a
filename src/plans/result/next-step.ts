import { CHECK_NAMES, type PlanFinding } from '../checks/problem.js';
import type { Plan } from '../read/plan.js';

const FINISHED =
  /^[^a-z]*(?:completed?|done|shipped|implemented|archived|superseded|abandoned|cancell?ed)\b/;
const LARGE_PLAN_UNITS = 4;

export function isFinished(plan: Plan): boolean {
  return (
    FINISHED.test(plan.status ?? '') || /(?:^|\/)[_.]?(?:archived?|completed)\//i.test(plan.path)
  );
}

export function nextStep(
  plan: Plan,
  findings: readonly Pick<PlanFinding, 'check' | 'severity'>[],
  { hadRedTeam }: { hadRedTeam: boolean },
): 'work' | 'deepen' {
  const isSerious = findings.some(({ severity }) => severity === 'P0' || severity === 'P1');
  const hasFailedCheck = findings.some(
    ({ check, severity }) => severity !== 'P3' && CHECK_NAMES.some((name) => name === check),
  );
  const isUnchallenged = plan.units.length >= LARGE_PLAN_UNITS && !plan.source && !hadRedTeam;
  return isSerious || hasFailedCheck || isUnchallenged ? 'deepen' : 'work';
}

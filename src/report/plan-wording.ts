import { countOf } from '../support/words.js';
import { countSeverities } from './headline.js';
import type { PlanReport, PlanSection, PlansReport } from './plan-report.js';
import type { Verdict } from './report.js';

/** Worst first. */
export const PLAN_VERDICTS: readonly Verdict[] = [
  'not-ready',
  'unknown',
  'ready-with-fixes',
  'ready',
];

function nameOf(verdict: Verdict): string {
  return verdict === 'unknown' ? 'incomplete' : verdict.replaceAll('-', ' ');
}

/** "Ready with fixes: 1 P1, 2 P2". It holds no untrusted text. */
export function planHeadline({ verdict, status, findings }: PlanReport): string {
  const name = nameOf(verdict).replace(/^./, (letter) => letter.toUpperCase());
  const counts = countSeverities(findings);
  if (status === 'complete') return `${name}: ${counts || 'no findings'}`;
  if (verdict === 'not-ready') return `${name}: ${counts}; review incomplete`;
  return counts === '' ? name : `${name}: ${counts} so far`;
}

/** "3 plans: 1 not ready, 2 ready". It holds no untrusted text. */
export function plansHeadline({ plans, finished }: PlansReport): string {
  const counts = PLAN_VERDICTS.flatMap((verdict) => {
    const count = plans.filter((plan) => plan.verdict === verdict).length;
    return count === 0 ? [] : [`${count} ${nameOf(verdict)}`];
  });
  const checked =
    plans.length === 0
      ? 'No plans to check'
      : `${countOf(plans.length, 'plan')}: ${counts.join(', ')}`;
  return finished.length === 0
    ? checked
    : `${checked} (${countOf(finished.length, 'finished plan')} skipped)`;
}

export function isWithoutModel({ plans }: PlansReport): boolean {
  return plans.length > 0 && plans.every(({ usage }) => usage.calls.length === 0);
}

export function describeSection({ title, line, reasons }: PlanSection): string {
  return `${title} (line ${line})${reasons.length > 0 ? `: ${reasons.join('; ')}` : ''}`;
}

/** "U1, U2 (done)" for each wave. A single unit has no order to show. */
export function describeWaves({ waves, units }: PlanReport): string[] {
  const done = new Set(units.filter(({ isDone }) => isDone).map(({ id }) => id));
  const name = (id: string): string => (done.has(id) ? `${id} (done)` : id);
  return units.length < 2 ? [] : waves.map((wave) => wave.map(name).join(', '));
}

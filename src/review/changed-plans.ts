import type { Claim } from '../findings/finding.js';
import type { PersonaChoice, PlanStanding, Removal, Report } from '../report/report.js';
import { matchGlobs } from '../support/globs.js';
import type { Hearing } from './consult-panel.js';
import type { Gathered } from './gather/gather.js';
import type { ReviewRequest } from './request.js';

/** What the checks and the document personas said of one plan that the change edits. */
export interface PlanHearing {
  path: string;
  claims: Claim[];
  preExisting: Claim[];
  removed: Removal[];
  problems: string[];
  selected: PersonaChoice[];
  /** Where the plan stands once its findings have been verified, or dismissed. */
  standingIn(report: Report): PlanStanding;
}

export async function hearChangedPlans(
  request: ReviewRequest,
  gathered: Gathered,
): Promise<PlanHearing[]> {
  const isAmongPlans = matchGlobs(request.settings.plans.paths);
  const files = gathered.change.files.filter(
    ({ path, kind, status }) =>
      isAmongPlans(path) &&
      kind === 'text' &&
      status !== 'deleted' &&
      gathered.scope.setAside.get(path)?.coverage !== 'ignored',
  );
  if (files.length === 0) return [];
  const { hearPlans } = await import('./plans/hear-plans.js');
  return hearPlans(files, request, gathered);
}

/** A plan that was not heard in full counts as unreviewed, so that the next review reads it. */
export function withPlans(hearing: Hearing, plans: readonly PlanHearing[]): Hearing {
  const unheard = new Set(plans.filter((plan) => plan.problems.length > 0).map(({ path }) => path));
  const choices = [...hearing.triage.selected, ...plans.flatMap((plan) => plan.selected)];
  const selected = choices.filter(
    (choice) => choices.find(({ persona }) => persona === choice.persona) === choice,
  );
  return {
    ...hearing,
    claims: [...hearing.claims, ...plans.flatMap((plan) => plan.claims)],
    preExisting: [...hearing.preExisting, ...plans.flatMap((plan) => plan.preExisting)],
    removed: [...hearing.removed, ...plans.flatMap((plan) => plan.removed)],
    problems: [...hearing.problems, ...plans.flatMap((plan) => plan.problems)],
    triage: { ...hearing.triage, selected },
    files: hearing.files.map((file) =>
      unheard.has(file.path)
        ? { ...file, coverage: 'unreviewed', reason: 'the review of the plan did not finish' }
        : file,
    ),
  };
}

export function withPlanStandings(report: Report, plans: readonly PlanHearing[]): Report {
  if (plans.length === 0) return report;
  return { ...report, plans: plans.map((plan) => plan.standingIn(report)) };
}

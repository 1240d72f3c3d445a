import type { ChangedFile } from '../diff/change.js';
import type { Claim } from '../findings/finding.js';
import { mayBePlan } from '../plans/find-plans.js';
import type { PersonaChoice, PlanStanding, Removal, Report, Triage } from '../report/report.js';
import { matchGlobs } from '../support/globs.js';
import type { Hearing } from './consult-panel.js';
import type { Gathered } from './gather.js';
import type { PlanSitting } from './plans/ask-about-plan.js';
import type { ReviewRequest } from './request.js';

/** What the checks and the document personas said of one plan that the change edits. */
export interface PlanHearing {
  path: string;
  /** False where it could not be read, so that the silence of the checks proves nothing. */
  isChecked: boolean;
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
  const files = await changedPlans(request, gathered);
  if (files.length === 0) return [];
  return (await import('./plans/hear-plans.js')).hearPlans(files, request, gathered);
}

export async function previewChangedPlans(
  request: ReviewRequest,
  gathered: Gathered,
): Promise<PlanSitting[]> {
  const files = await changedPlans(request, gathered);
  if (files.length === 0) return [];
  return (await import('./plans/hear-plans.js')).previewPlans(files, request, gathered);
}

async function changedPlans(
  { settings }: ReviewRequest,
  { change, scope }: Gathered,
): Promise<ChangedFile[]> {
  const isAmongPlans = matchGlobs(settings.plans.paths);
  const files = change.files.filter(
    ({ path, kind, status }) =>
      isAmongPlans(path) &&
      mayBePlan(path) &&
      kind === 'text' &&
      status !== 'deleted' &&
      scope.setAside.get(path)?.coverage !== 'ignored',
  );
  // A bare diff shows a part of a plan, and none of the files that it names.
  return files.length > 0 && (await change.headTree.paths()).length > 0 ? files : [];
}

/** Adds the personas that sit on the plans, each once. */
export function withDocumentPersonas(
  { selected, skipped }: Triage,
  plans: readonly { selected: PersonaChoice[] }[],
): Triage {
  const choices = [...selected, ...plans.flatMap((plan) => plan.selected)];
  const isFirst = (choice: PersonaChoice): boolean =>
    choices.find(({ persona }) => persona === choice.persona) === choice;
  return { selected: choices.filter(isFirst), skipped };
}

/** A plan that was not heard in full counts as unreviewed, so that the next review reads it. */
export function withPlans(hearing: Hearing, plans: readonly PlanHearing[]): Hearing {
  const unheard = new Set(plans.filter((plan) => plan.problems.length > 0).map(({ path }) => path));
  return {
    ...hearing,
    claims: [...hearing.claims, ...plans.flatMap((plan) => plan.claims)],
    preExisting: [...hearing.preExisting, ...plans.flatMap((plan) => plan.preExisting)],
    removed: [...hearing.removed, ...plans.flatMap((plan) => plan.removed)],
    problems: [...hearing.problems, ...plans.flatMap((plan) => plan.problems)],
    triage: withDocumentPersonas(hearing.triage, plans),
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

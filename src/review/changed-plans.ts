import pLimit from 'p-limit';
import type { ChangedFile } from '../diff/change.js';
import type { Subject } from '../panel/subject.js';
import { mayBePlan } from '../plans/find-plans.js';
import type { Triage } from '../report/report.js';
import { matchGlobs } from '../support/globs.js';
import type { ChangedPlan, PlanInputs } from './edited-plan.js';
import type { Reads } from './material.js';

export function reviewChangedPlans(review: PlanInputs): Promise<ChangedPlan[]> {
  return forEachPlan(review, async (file) => (await load()).reviewEditedPlan(file, review));
}

export function previewChangedPlans(
  review: PlanInputs,
): Promise<{ triage: Triage; subject: Subject }[]> {
  return forEachPlan(review, async (file) => (await load()).previewEditedPlan(file, review));
}

/** Most changes edit no plan, and need not wait for a Markdown parser to load. */
function load(): Promise<typeof import('./edited-plan.js')> {
  return import('./edited-plan.js');
}

async function forEachPlan<Result>(
  review: PlanInputs,
  work: (file: ChangedFile) => Promise<Result | null>,
): Promise<Result[]> {
  const results = await pLimit(1).map(await changedPlans(review), work);
  return results.filter((result) => result !== null);
}

async function changedPlans({
  change,
  scope,
  settings,
}: Reads<'change' | 'scope' | 'settings'>): Promise<ChangedFile[]> {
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

import type { Tree } from '../../git/tree.js';
import type { PlanRequest } from '../../plans/review-plans.js';
import { dateToday } from '../../support/words.js';
import type { Policy, ReviewOptions } from '../prepare-review.js';

// One module to `import()`, so that other commands load no plan code.
export { mayBePlan, sourcesIn } from '../../plans/find-plans.js';
export { reviewPlans } from '../../plans/review-plans.js';
export { renderPlansMarkdown } from '../../report/markdown/plans.js';

export function planRequest(
  tree: Tree,
  { settings, documentPersonas: personas }: Policy,
  { access, signal }: ReviewOptions,
): PlanRequest {
  return { tree, settings, personas, access, signal, today: dateToday() };
}

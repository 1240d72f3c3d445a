import pLimit from 'p-limit';
import type { PlanReport, PlansReport } from '../report/plan-report.js';
import { decide } from '../report/decide.js';
import { ConclaveError, messageOf } from '../support/errors.js';
import type { PlanSource } from './find-plans.js';
import { withoutPanel } from './panel/consult-panel.js';
import { parsePlan } from './read/parse-plan.js';
import type { PlanRequest } from './request.js';
import { isFinished } from './result/next-step.js';
import { reviewPlan } from './review-plan.js';

/**
 * With a model, plans take turns, so that the limit on calls in flight holds. Without one,
 * many at once share the git processes that read their history.
 */
const AT_ONCE = { withModel: 1, without: 64 };

/** Reviews each plan. One that cannot be read is reported as failed, and does not stop the rest. */
export async function reviewPlans(
  sources: readonly PlanSource[],
  request: PlanRequest,
): Promise<PlansReport> {
  const limit = pLimit(request.access.models === null ? AT_ONCE.without : AT_ONCE.withModel);
  const results = await limit.map(sources, (source) =>
    reviewSource(source, request).catch((error: unknown) => failed(source.path, error, request)),
  );
  return {
    version: 1,
    plans: results.filter((result) => result !== null),
    finished: sources.filter((_, index) => results[index] === null).map(({ path }) => path),
  };
}

/** Null for a plan that is finished. */
async function reviewSource(
  { path, isNamed, read }: PlanSource,
  request: PlanRequest,
): Promise<PlanReport | null> {
  const text = await read();
  if (text.includes('\0')) throw new ConclaveError(`${path} is not text.`, 'Save it as Markdown.');
  const plan = parsePlan(path, text);
  if (!isNamed && isFinished(plan)) return null;
  if (text.trim() === '') throw new ConclaveError(`${path} is empty.`, 'Write the plan first.');
  return reviewPlan(plan, request);
}

function failed(path: string, error: unknown, { settings }: PlanRequest): PlanReport {
  return {
    path,
    title: null,
    ...decide([], 'failed', settings.gate),
    next: 'deepen',
    nextReason: 'The plan could not be read.',
    findings: [],
    weakestSections: [],
    units: [],
    waves: [],
    ...withoutPanel(messageOf(error)),
    status: 'failed',
  };
}

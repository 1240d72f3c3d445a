import { createHash } from 'node:crypto';
import { openHistory, type PlanHistory } from '../../git/file-history.js';
import { findPlans, sourcesIn, type PlanSource } from '../../plans/find-plans.js';
import { reviewPlans, type PlanRequest } from '../../plans/review-plans.js';
import type { PlansReport } from '../../report/plan-report.js';
import type { ReadingHost } from '../host.js';
import type { DefaultBranch } from './default-branch.js';
import { planRequest } from './plan-request.js';

/** All that can be known of a branch's plans with no model. */
export interface PlansSurvey {
  request: PlanRequest;
  checked: PlansReport;
  /** The readable plans that are not finished, each with a digest of what the personas would read. */
  current: (PlanSource & { digest: string })[];
}

export async function surveyPlans(branch: DefaultBranch, host: ReadingHost): Promise<PlansSurvey> {
  const { trusted: tree, settings, documentPersonas } = branch.policy;
  const sources = sourcesIn(tree, await findPlans(tree, settings.plans.paths));
  const history = sources.length === 0 ? undefined : await fetchHistory(branch, host);
  const request = { ...planRequest(tree, branch.policy, host.options), history };
  const access = { ...request.access, models: null, missing: null };
  const checked = await reviewPlans(sources, { ...request, access });
  const readable = sources.filter((source) =>
    checked.plans.some(({ path, status }) => path === source.path && status !== 'failed'),
  );
  const panel = JSON.stringify([documentPersonas, settings.language]);
  const current = await Promise.all(
    readable.map(async (source) => ({ ...source, digest: digestOf(panel, await source.read()) })),
  );
  return { request, checked, current };
}

async function fetchHistory(
  { cloneUrl, tip }: DefaultBranch,
  host: ReadingHost,
): Promise<PlanHistory | undefined> {
  const remote = await host.openRepository(cloneUrl, 'history');
  await remote.fetchCommits([tip]);
  return openHistory(remote.git, tip);
}

function digestOf(panel: string, text: string): string {
  return createHash('sha256').update(panel).update(text).digest('base64url').slice(0, 12);
}

import type { Issue } from '../../github/issue-client.js';
import { reviewPlans } from '../../plans/review-plans.js';
import type { PlansReport } from '../../report/plan-report.js';
import { plansHeadline } from '../../report/plan-wording.js';
import type { ReadingHost } from '../host.js';
import { NOTHING_TO_DO, type Dashboard, type Outcome } from '../outcome.js';
import { MAX_COMMENT_BYTES } from '../publish/write-comment.js';
import { findDashboard, writeDashboard } from './dashboard-issue.js';
import { renderDashboard, withNotes } from './dashboard-page.js';
import { notesOf, packReadings, readReadings, type Readings } from './dashboard-state.js';
import { openDefaultBranch } from './default-branch.js';
import { surveyPlans, type PlansSurvey } from './survey-plans.js';

/** A run that is cut short loses no more readings than this. */
const PLANS_PER_WRITE = 10;
const NO_ISSUES =
  'This repository takes no issues, so there is no dashboard and no model was asked. Turn issues on in its settings.';

/** The scheduled run: every open plan of the default branch, on one dashboard issue. */
export async function updateDashboard(host: ReadingHost): Promise<Outcome> {
  const branch = await openDefaultBranch(host);
  const { webUrl, acceptsIssues } = branch;
  const survey = await surveyPlans(branch, host);
  let issue = acceptsIssues ? await findDashboard(host.issues) : undefined;
  let page = compose(survey, readReadings(issue?.body ?? ''), webUrl);
  const isEmpty = issue === undefined && survey.checked.plans.length === 0;
  const obstacle = acceptsIssues ? reasonToPause(issue) : NO_ISSUES;
  const notice = obstacle ?? host.options.access.missing;
  if (notice !== null && !isEmpty) host.warn(notice);
  if (obstacle !== null || isEmpty) return { ...NOTHING_TO_DO, dashboard: page };

  // Before any model call, so that a token which cannot write costs nothing.
  issue = await writeDashboard(host.issues, page.body, issue);
  const unread = survey.current.filter(({ digest }) => !page.readings.has(digest));
  while (host.options.access.models !== null && unread.length > 0) {
    const fresh = await read(unread.splice(0, PLANS_PER_WRITE), survey, host);
    page = compose(survey, new Map([...page.readings, ...fresh]), webUrl);
    issue = await writeDashboard(host.issues, page.body, issue);
    host.options.signal?.throwIfAborted();
  }
  return { ...NOTHING_TO_DO, dashboard: page };
}

function reasonToPause(issue: Issue | undefined): string | null {
  if (issue === undefined || issue.isOpen) return null;
  return `The dashboard is closed, so it was left alone and no model was asked. Reopen ${issue.url} to go on.`;
}

/** A reading that did not finish is left out, so the next run tries it again. */
async function read(
  sources: PlansSurvey['current'],
  { request }: PlansSurvey,
  { warn }: ReadingHost,
): Promise<Readings> {
  const { plans } = await reviewPlans(sources, request);
  for (const { path, problems } of plans) {
    if (problems.length > 0) warn(`${path}: ${problems.join(' ')}`);
  }
  return new Map(
    sources.flatMap(({ path, digest }) => {
      const plan = plans.find((each) => each.path === path);
      return plan?.status === 'complete' ? [[digest, notesOf(plan)] as const] : [];
    }),
  );
}

/** The page is made from what the marker holds, so the next run arrives at the same text. */
function compose(
  survey: PlansSurvey,
  known: Readings,
  webUrl: string,
): Dashboard & { body: string; readings: Readings } {
  const stillTrue = survey.current.flatMap(({ digest }) => {
    const notes = known.get(digest);
    return notes === undefined ? [] : [[digest, notes] as const];
  });
  const { marker, readings } = packReadings(new Map(stillTrue));
  const report = withReadings(survey, readings);
  const summary = renderDashboard(report, webUrl, MAX_COMMENT_BYTES - marker.length);
  return { report, title: plansHeadline(report), summary, body: marker + summary, readings };
}

function withReadings({ checked, current, request }: PlansSurvey, readings: Readings): PlansReport {
  const { access, settings } = request;
  if (access.models === null && access.missing === null) return checked;
  const notes = new Map(current.map(({ path, digest }) => [path, readings.get(digest)]));
  const plans = checked.plans.map((plan) => withNotes(plan, notes.get(plan.path), settings.gate));
  return { ...checked, plans };
}

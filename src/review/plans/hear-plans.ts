import { addedLinesOf, type ChangedFile } from '../../diff/change.js';
import type { Claim } from '../../findings/finding.js';
import type { Tree } from '../../git/tree.js';
import { checkPlan } from '../../plans/checks/check-plan.js';
import { claimOf } from '../../plans/plan-findings.js';
import { parsePlan } from '../../plans/read/parse-plan.js';
import type { Plan } from '../../plans/read/plan.js';
import { isFinished, nextStep } from '../../plans/result/next-step.js';
import type { PlanStanding, Report } from '../../report/report.js';
import { ConclaveError } from '../../support/errors.js';
import type { PlanHearing } from '../changed-plans.js';
import { decide } from '../../report/decide.js';
import type { Gathered } from '../gather.js';
import type { ReviewRequest } from '../request.js';
import { askAboutPlan, prepareSitting, type PlanSitting } from './ask-about-plan.js';

export async function hearPlans(
  files: readonly ChangedFile[],
  request: ReviewRequest,
  gathered: Gathered,
): Promise<PlanHearing[]> {
  const hearings: PlanHearing[] = [];
  for (const file of files) {
    const hearing = await hearPlan(file, request, gathered).catch((error: unknown) => {
      if (error instanceof ConclaveError) return unreadable(file.path, error);
      throw error;
    });
    if (hearing !== null) hearings.push(hearing);
  }
  return hearings;
}

/** What `hearPlans` would ask. It would ask nothing about a plan that cannot be read. */
export async function previewPlans(
  files: readonly ChangedFile[],
  request: ReviewRequest,
  gathered: Gathered,
): Promise<PlanSitting[]> {
  const { headTree } = gathered.change;
  const sittings: PlanSitting[] = [];
  for (const { path } of files) {
    const plan = await readPlan(headTree, path).catch(() => null);
    if (plan === null || isFinished(plan)) continue;
    const prepared = prepareSitting(plan, await check(plan, headTree, request), request, gathered);
    if (prepared !== null) sittings.push(prepared);
  }
  return sittings;
}

/** Null for a plan that is finished. Like the rules, the checks run on every review. */
async function hearPlan(
  file: ChangedFile,
  request: ReviewRequest,
  gathered: Gathered,
): Promise<PlanHearing | null> {
  const { headTree, baseTree } = gathered.change;
  const plan = await readPlan(headTree, file.path);
  if (isFinished(plan)) return null;
  const found = await check(plan, headTree, request);
  const before = file.status === 'added' ? [] : await checkEarlier(file, baseTree, request);
  const prepared = prepareSitting(plan, found, request, gathered);
  const { claims: opinions, ...account } = await askAboutPlan(prepared, request);
  const caused = [
    ...withoutEarlier(found, before),
    ...opinions.filter((claim) => isOnAddedLines(claim, file)),
  ];
  return {
    ...account,
    path: file.path,
    isChecked: true,
    claims: caused,
    preExisting: [...found, ...opinions].filter((claim) => !caused.includes(claim)),
    standingIn: (report) => standingOf(plan, report, request),
  };
}

async function readPlan(tree: Tree, path: string): Promise<Plan> {
  const text = (await tree.read([path])).get(path);
  if (text !== undefined) return parsePlan(path, text);
  throw new ConclaveError(`${path} is too large to be read as a plan.`, 'Split it.');
}

async function check(plan: Plan, tree: Tree, { today }: ReviewRequest): Promise<Claim[]> {
  return (await checkPlan(plan, { tree, today })).map((finding) => claimOf(finding, plan.path));
}

/** The change that repairs an unreadable plan must not fail on its earlier version. */
async function checkEarlier(
  file: ChangedFile,
  base: Tree,
  request: ReviewRequest,
): Promise<Claim[]> {
  const plan = await readPlan(base, file.oldPath).catch(() => null);
  return plan === null ? [] : check(plan, base, request);
}

/** An edit can break a line that it leaves alone, so the results are compared and not the lines. */
function withoutEarlier(found: readonly Claim[], before: readonly Claim[]): Claim[] {
  const keyOf = ({ title, quote }: Claim): string => `${title.replace(/\d+/g, '')}\0${quote}`;
  const earlier = before.map(keyOf);
  return found.filter((claim) => {
    const index = earlier.indexOf(keyOf(claim));
    if (index >= 0) earlier.splice(index, 1);
    return index < 0;
  });
}

function isOnAddedLines({ line, endLine }: Claim, file: ChangedFile): boolean {
  return addedLinesOf(file).some(({ newLine }) => newLine >= line && newLine <= endLine);
}

function standingOf(plan: Plan, report: Report, { settings }: ReviewRequest): PlanStanding {
  const { path } = plan;
  const findings = [...report.findings, ...report.preExisting].filter(({ file }) => file === path);
  const isRead = report.files.some((file) => file.path === path && file.coverage === 'reviewed');
  const { verdict } = decide(findings, isRead ? 'complete' : 'partial', settings.gate);
  const checks = findings.map(({ severity, reviewers: [check = ''] }) => ({ severity, check }));
  return { path, verdict, next: isRead ? nextStep(plan, checks, { hadRedTeam: false }) : 'deepen' };
}

function unreadable(path: string, error: Error): PlanHearing {
  return {
    ...{ path, claims: [], preExisting: [], removed: [], selected: [] },
    isChecked: false,
    problems: [error.message],
    standingIn: () => ({ path, verdict: 'unknown', next: 'deepen' }),
  };
}

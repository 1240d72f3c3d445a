import type { Settings } from '../config/settings.js';
import { addedLinesOf, type ChangedFile } from '../diff/change.js';
import type { Claim } from '../findings/finding.js';
import type { Tree } from '../git/tree.js';
import { examinePlan, runChecks, triagePlan, type Examining } from '../plans/examine-plan.js';
import { parsePlan } from '../plans/read/parse-plan.js';
import type { Plan } from '../plans/read/plan.js';
import { isFinished, nextStep } from '../plans/result/next-step.js';
import { decide } from '../report/decide.js';
import type { PlanStanding, Removal, Report, Triage } from '../report/report.js';
import { ConclaveError } from '../support/errors.js';
import type { Reads } from './material.js';

/** What the checks and the document personas said of one plan that the change edits. */
export interface ChangedPlan {
  path: string;
  /** False where it could not be read, so that the silence of the checks proves nothing. */
  isChecked: boolean;
  claims: Claim[];
  preExisting: Claim[];
  removed: Removal[];
  problems: string[];
  triage: Triage;
  /** Where the plan stands once its findings have been verified, or dismissed. */
  standingIn(report: Report): PlanStanding;
}

export type PlanInputs = Reads<
  'change' | 'masker' | 'scope' | 'settings' | 'session' | 'today' | 'documentPersonas' | 'only'
>;

/** Null for a plan that is finished. Like the rules, the checks run on every review. */
export async function reviewEditedPlan(
  file: ChangedFile,
  review: PlanInputs,
): Promise<ChangedPlan | null> {
  try {
    const plan = await readPlan(review.change.headTree, file.path);
    return isFinished(plan) ? null : await attribute(plan, file, review);
  } catch (error) {
    if (error instanceof ConclaveError) return unreadable(file.path, error);
    throw error;
  }
}

/** What a review would ask about a plan. Null where that is nothing. */
export async function previewEditedPlan(
  { path }: ChangedFile,
  review: PlanInputs,
): Promise<ReturnType<typeof triagePlan> | null> {
  const plan = await readPlan(review.change.headTree, path).catch(() => null);
  if (plan === null || isFinished(plan) || !isOwed(path, review)) return null;
  const inputs = examining(review);
  return triagePlan(plan, await runChecks(plan, inputs), inputs);
}

/** Examines a plan, and tells what the change has caused from what was there before. */
async function attribute(plan: Plan, file: ChangedFile, review: PlanInputs): Promise<ChangedPlan> {
  const session = isOwed(file.path, review) ? review.session : null;
  const { checked, claims, removed, problems, triage } = await examinePlan(plan, {
    ...examining(review),
    session,
  });
  const caused = [
    ...withoutEarlier(checked, await checkEarlier(file, review)),
    ...claims.filter((claim) => isOnAddedLines(claim, file)),
  ];
  return {
    path: file.path,
    isChecked: true,
    claims: caused,
    preExisting: [...checked, ...claims].filter((claim) => !caused.includes(claim)),
    removed,
    problems,
    triage,
    standingIn: (report) => standingOf(plan, report, review.settings),
  };
}

/** The personas answer in the review's own session, under its budget and its deadline. */
function examining(review: PlanInputs): Examining {
  const { change, masker, settings, session, today, documentPersonas: personas = [] } = review;
  const { headTree } = change;
  return { tree: headTree, maskedTree: headTree, masker, settings, session, today, personas };
}

function isOwed(path: string, { scope, only = [] }: Reads<'scope' | 'only'>): boolean {
  return only.length === 0 && scope.readable.some((file) => file.path === path);
}

async function readPlan(tree: Tree, path: string): Promise<Plan> {
  const text = (await tree.read([path])).get(path);
  if (text !== undefined) return parsePlan(path, text);
  throw new ConclaveError(`${path} is too large to be read as a plan.`, 'Split it.');
}

/** The change that repairs an unreadable plan must not fail on its earlier version. */
async function checkEarlier(
  file: ChangedFile,
  { change, today }: Reads<'change' | 'today'>,
): Promise<Claim[]> {
  if (file.status === 'added') return [];
  const plan = await readPlan(change.baseTree, file.oldPath).catch(() => null);
  return plan === null ? [] : runChecks(plan, { tree: change.baseTree, today });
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

function standingOf(plan: Plan, report: Report, settings: Settings): PlanStanding {
  const { path } = plan;
  const findings = [...report.findings, ...report.preExisting].filter(({ file }) => file === path);
  const isRead = report.files.some((file) => file.path === path && file.coverage === 'reviewed');
  const { verdict } = decide(findings, isRead ? 'complete' : 'partial', settings.gate);
  const checks = findings.map(({ severity, reviewers: [check = ''] }) => ({ severity, check }));
  return { path, verdict, next: isRead ? nextStep(plan, checks, { hadRedTeam: false }) : 'deepen' };
}

function unreadable(path: string, error: Error): ChangedPlan {
  return {
    ...{ path, claims: [], preExisting: [], removed: [] },
    triage: { selected: [], skipped: [] },
    isChecked: false,
    problems: [error.message],
    standingIn: () => ({ path, verdict: 'unknown', next: 'deepen' }),
  };
}

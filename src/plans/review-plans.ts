import pLimit from 'p-limit';
import { SecretMasker } from '../code/secret-masker.js';
import { limitsOf } from '../config/limits.js';
import { maskTree } from '../diff/mask-change.js';
import { isAtLeast } from '../findings/severity.js';
import { EMPTY_TREE } from '../git/tree.js';
import type { ModelAccess } from '../model/access.js';
import { openSession } from '../model/session.js';
import { decide } from '../report/decide.js';
import type {
  PlanReport,
  PlanReportFinding,
  PlansReport,
  PlanUnit,
} from '../report/plan-report.js';
import { ConclaveError, messageOf } from '../support/errors.js';
import { countOf } from '../support/words.js';
import { examinePlan, withoutPanel, type Examining } from './examine-plan.js';
import type { PlanSource } from './find-plans.js';
import { toPlanFindings } from './plan-findings.js';
import { parsePlan } from './read/parse-plan.js';
import type { Plan } from './read/plan.js';
import { needsOf } from './result/dependencies.js';
import { isFinished, nextStep } from './result/next-step.js';
import { wavesOf } from './result/waves.js';
import { weakestSections } from './result/weakest-sections.js';

/**
 * With a model, plans take turns, so that the limit on calls in flight holds. Without one,
 * many at once share the git processes that read their history.
 */
const AT_ONCE = { withModel: 1, without: 64 };

const NO_REPOSITORY = 'It lies outside a repository, so the files that it names were not checked.';

/** Everything but the documents that the review of plans depends on. */
export interface PlanRequest extends Omit<Examining, 'maskedTree' | 'masker' | 'session'> {
  /** Each plan has its own budget and deadline. */
  access: ModelAccess;
}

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

/** The checks and the panel for one plan. It writes nothing. */
async function reviewPlan(original: Plan, request: PlanRequest): Promise<PlanReport> {
  const { access, redTeam, settings, tree } = request;
  const masker = new SecretMasker([...access.secretValues, ...(redTeam?.secretValues ?? [])]);
  const text = await masker.mask(original.text, original.path);
  const plan = text === original.text ? original : parsePlan(original.path, text);
  const { path, title } = plan;

  const { checked, claims, ...examined } = await examinePlan(plan, {
    ...request,
    masker,
    maskedTree: tree === EMPTY_TREE ? tree : maskTree(tree, masker),
    session: access.models && openSession(access.models, limitsOf(settings), request.signal),
  });
  const panel = access.models === null ? withoutPanel(access.missing) : examined;
  const findings = await toPlanFindings([...checked, ...claims], plan, settings.gate);
  const notes = [...panel.notes, ...(tree === EMPTY_TREE ? [NO_REPOSITORY] : [])];
  return {
    path,
    title,
    ...decide(findings, panel.status, settings.gate),
    ...decideNext(plan, findings, panel),
    findings,
    weakestSections: weakestSections(plan, findings),
    units: unitsOf(plan),
    waves: wavesOf(plan),
    ...panel,
    problems: await Promise.all(panel.problems.map((problem) => masker.mask(problem))),
    notes: await Promise.all(notes.map((note) => masker.mask(note))),
  };
}

function decideNext(
  plan: Plan,
  findings: readonly PlanReportFinding[],
  { status, redTeam }: Pick<PlanReport, 'status' | 'redTeam'>,
): Pick<PlanReport, 'next' | 'nextReason'> {
  const deepen = (nextReason: string): Pick<PlanReport, 'next' | 'nextReason'> => ({
    next: 'deepen',
    nextReason,
  });
  if (status !== 'complete') return deepen('The review did not finish.');
  if (nextStep(plan, findings, { hadRedTeam: redTeam.length > 0 }) === 'work') {
    return { next: 'work', nextReason: 'Nothing that was found stands in the way.' };
  }
  const serious = findings.filter(({ severity }) => isAtLeast(severity, 'P1')).length;
  if (serious > 0) return deepen(`Settle ${countOf(serious, 'finding')} at P1 or worse first.`);
  if (nextStep(plan, findings, { hadRedTeam: true }) === 'deepen') return deepen('A check failed.');
  return deepen(`It has ${plan.units.length} units, and neither a source document nor a red team.`);
}

function unitsOf(plan: Plan): PlanUnit[] {
  const needs = needsOf(plan);
  return plan.units.map(({ id, title, line, isDone }) => ({
    id,
    title,
    line,
    isDone,
    needs: needs.get(id) ?? [],
  }));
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

import { SecretMasker } from '../code/secret-masker.js';
import { isAtLeast } from '../findings/severity.js';
import { EMPTY_TREE } from '../git/tree.js';
import type { PlanReport, PlanReportFinding, PlanUnit } from '../report/plan-report.js';
import { decide } from '../report/decide.js';
import { countOf } from '../support/words.js';
import { checkPlan } from './checks/check-plan.js';
import { consultPanel } from './panel/consult-panel.js';
import { factsOf } from '../triage/document-signals.js';
import { claimOf, settleClaims } from './plan-findings.js';
import { parsePlan } from './read/parse-plan.js';
import type { Plan } from './read/plan.js';
import type { PlanRequest } from './request.js';
import { needsOf } from './result/dependencies.js';
import { nextStep } from './result/next-step.js';
import { wavesOf } from './result/waves.js';
import { weakestSections } from './result/weakest-sections.js';

const NO_REPOSITORY = 'It lies outside a repository, so the files that it names were not checked.';

/** The checks and the panel for one plan. It writes nothing. */
export async function reviewPlan(original: Plan, request: PlanRequest): Promise<PlanReport> {
  const { access, redTeam, settings, tree } = request;
  const masker = new SecretMasker([...access.secretValues, ...(redTeam?.secretValues ?? [])]);
  const text = await masker.mask(original.text, original.path);
  const plan = text === original.text ? original : parsePlan(original.path, text);
  const { path, title } = plan;

  const known = (await checkPlan(plan, request)).map((finding) => claimOf(finding, path));
  const document = factsOf(plan);
  const { claims, ...hearing } = await consultPanel({ document, known, masker }, request);
  const findings = await settleClaims([...known, ...claims], document, settings.gate);
  const notes = [...hearing.notes, ...(tree === EMPTY_TREE ? [NO_REPOSITORY] : [])];
  return {
    path,
    title,
    ...decide(findings, hearing.status, settings.gate),
    ...decideNext(plan, findings, hearing),
    findings,
    weakestSections: weakestSections(plan, findings),
    units: unitsOf(plan),
    waves: wavesOf(plan),
    ...hearing,
    problems: await Promise.all(hearing.problems.map((problem) => masker.mask(problem))),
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

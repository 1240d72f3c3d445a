import { sumUsage } from '../../model/usage.js';
import type { PlanReport, PlanReportFinding, PlansReport } from '../plan-report.js';
import {
  describeSection,
  describeWaves,
  isWithoutModel,
  planHeadline,
  plansHeadline,
} from '../plan-wording.js';
import { describeRemovals, describeUsage } from '../wording.js';
import { findingLines } from './finding-lines.js';
import {
  joinParagraphs,
  layoutFor,
  titled,
  wrap,
  type Layout,
  type TextOptions,
} from './layout.js';
import { bulletLines, choiceLines, titledList } from './lists.js';
import { plainLine } from './plain-text.js';

const WITHOUT_MODEL = 'Conclave checks only: no model was used. Set CONCLAVE_MODEL for the panel.';

export function renderPlansText(report: PlansReport, options: TextOptions): string {
  const layout = layoutFor(options);
  const { bold, dim } = layout.colours;
  const { plans, finished } = report;
  const isDetailed = plans.length === 1 || layout.verbose;
  const clean = isDetailed ? [] : plans.filter(isClean);
  const others = plans.filter((plan) => !clean.includes(plan));
  const usage = sumUsage(plans.flatMap((plan) => plan.usage.calls));
  return joinParagraphs([
    isWithoutModel(report) ? [bold(WITHOUT_MODEL)] : [],
    ...others.flatMap((plan) => (isDetailed ? wholePlan(plan, layout) : briefPlan(plan, layout))),
    titled(
      'Ready to work on, with no findings',
      clean.map(({ path }) => `  ${plainLine(path)}`),
      layout,
    ),
    titled('Finished', layout.verbose ? bulletLines(finished, layout) : [], layout),
    usage.calls.length > 0 ? wrap(describeUsage(usage), layout).map(dim) : [],
    plans.length === 1 && finished.length === 0
      ? []
      : wrap(plansHeadline(report), layout).map(bold),
    isDetailed || plans.length === 0
      ? []
      : [dim('Name one plan, or add --verbose, for its weakest sections and waves.')],
  ]);
}

function isClean({ findings, next, notes }: PlanReport): boolean {
  return next === 'work' && findings.length + notes.length === 0;
}

/** The verdict comes last, where the eye is when the command returns. */
function wholePlan(plan: PlanReport, layout: Layout): string[][] {
  const waves = describeWaves(plan).flatMap((wave, index) =>
    wrap(wave, layout, `  ${index + 1}. `),
  );
  return [
    [pathLine(plan, layout), ...(plan.title === null ? [] : wrap(plan.title, layout))],
    ...plan.findings.map((finding) => planFindingLines(finding, layout)),
    titledList('Weakest sections', plan.weakestSections.map(describeSection), layout),
    titled('Waves of units that can be built in parallel', waves, layout),
    titledList('Residual risks', plan.residualRisks, layout),
    titled('Panel', choiceLines(plan.triage.selected, layout), layout),
    titled('Skipped', layout.verbose ? choiceLines(plan.triage.skipped, layout) : [], layout),
    removalLines(plan, layout),
    verdictLines(plan, layout),
  ];
}

function briefPlan(plan: PlanReport, layout: Layout): string[][] {
  return [
    [pathLine(plan, layout), ...verdictLines(plan, layout)],
    ...plan.findings.map((finding) => planFindingLines(finding, layout)),
  ];
}

function pathLine({ path }: PlanReport, { colours }: Layout): string {
  return colours.bold(colours.underline(plainLine(path)));
}

export function planFindingLines(finding: PlanReportFinding, layout: Layout): string[] {
  const lines = findingLines(finding, layout);
  const labels = layout.colours.dim(`    ${finding.kind} · ${finding.route}`);
  const [last = ''] = lines.splice(-1);
  return [...lines, `${labels}${last.replace(/ {4}/, ' · ')}`];
}

function removalLines({ removed }: PlanReport, layout: Layout): string[] {
  if (removed.length === 0) return [];
  const reasons = removed.map(({ title, reviewer, reason }) => `${title} (${reviewer}): ${reason}`);
  return [
    ...wrap(describeRemovals(removed), layout),
    ...(layout.verbose ? bulletLines(reasons, layout) : []),
  ].map(layout.colours.dim);
}

function verdictLines(plan: PlanReport, layout: Layout): string[] {
  const { red, yellow, green } = layout.colours;
  const passingColour = plan.verdict === 'ready' ? green : yellow;
  return [
    ...wrap(planHeadline(plan), layout).map(plan.gate.passed ? passingColour : red),
    ...bulletLines([...plan.problems, ...plan.notes], layout),
    ...wrap(`Next: ${plan.next}. ${plan.nextReason}`, layout),
  ];
}

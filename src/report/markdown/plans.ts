import { compareSeverity } from '../../findings/severity.js';
import type { PlanReport, PlanReportFinding, PlansReport } from '../plan-report.js';
import {
  describeSection,
  describeWaves,
  isWithoutModel,
  PLAN_VERDICTS,
  planHeadline,
  plansHeadline,
} from '../plan-wording.js';
import { codeSpan } from './code.js';
import { CHOICE_TABLE_HEAD, choiceEntry, findingEntry, textEntry } from './entries.js';
import type { LinkBase } from './links.js';
import { wavesDiagram } from './plan-waves.js';
import { safeLine, tableCell } from './safe-text.js';
import { renderPage, type Entry, type Section } from './sections.js';

const WITHOUT_MODEL = '*Checks only: no model read the text.*';
const PLAN_TABLE_HEAD = '| Plan | Verdict | Next |\n| --- | --- | --- |';

interface PlanMarkdownOptions {
  /** With both, lines are linked. */
  blobUrl?: string | undefined;
  head?: string | undefined;
  maxBytes?: number | undefined;
}

/** Every plan in full. Where that exceeds `maxBytes`, the compact form. */
export function renderPlansMarkdown(
  report: PlansReport,
  options: PlanMarkdownOptions = {},
): string {
  const heading = `### Conclave · ${plansHeadline(report)}\n\n`;
  const { maxBytes = Infinity } = options;
  const whole =
    heading +
    report.plans
      .map((plan) => renderPlanMarkdown(plan, { ...options, maxBytes: Infinity }))
      .join('\n');
  if (Buffer.byteLength(whole) <= maxBytes) return whole;
  const room = maxBytes - Buffer.byteLength(heading);
  return room < 0 ? '' : heading + renderPlansCompact(report, { ...options, maxBytes: room });
}

function renderPlanMarkdown(plan: PlanReport, options: PlanMarkdownOptions = {}): string {
  const opening = [
    `#### ${codeSpan(plan.path)}`,
    `**${planHeadline(plan)}.** Next: **${plan.next}**. ${safeLine(plan.nextReason)}`,
    isWithoutModel({ version: 1, plans: [plan], finished: [] }) ? WITHOUT_MODEL : '',
  ];
  const ofKind = (kind: PlanReportFinding['kind']): Entry[] =>
    plan.findings
      .filter((finding) => finding.kind === kind)
      .map((finding) => planFindingEntry(finding, options));
  const sections: Section[] = [
    {
      priority: 0,
      noun: 'problem',
      heading: 'Why this review is incomplete',
      entries: plan.problems.map(textEntry),
    },
    { priority: 1, noun: 'error', heading: 'Errors', entries: ofKind('error') },
    { priority: 2, noun: 'omission', heading: 'Omissions', entries: ofKind('omission') },
    {
      priority: 3,
      noun: 'section',
      heading: 'Weakest sections',
      entries: plan.weakestSections.map(describeSection).map(textEntry),
    },
    {
      priority: 4,
      noun: 'wave',
      heading: 'Waves of units that can be built in parallel',
      entries: waveEntries(plan),
    },
    { priority: 5, noun: 'note', heading: 'Notes', entries: plan.notes.map(textEntry) },
    {
      priority: 6,
      noun: 'risk',
      fold: 'Residual risks',
      entries: plan.residualRisks.map(textEntry),
    },
    {
      priority: 7,
      noun: 'reviewer',
      fold: 'Panel',
      lead: CHOICE_TABLE_HEAD,
      entries: plan.triage.selected.map(choiceEntry),
    },
  ];
  return renderPage({ opening, sections, lastResort: planHeadline(plan) }, options.maxBytes);
}

/** A table of plans, the worst first, with their findings folded below. It has no heading. */
export function renderPlansCompact(report: PlansReport, options: PlanMarkdownOptions = {}): string {
  const plans = PLAN_VERDICTS.flatMap((verdict) =>
    report.plans.filter((plan) => plan.verdict === verdict),
  );
  const problems = plans.flatMap(({ path, problems }) =>
    problems.map((problem) => ({ text: `- ${codeSpan(path)}: ${safeLine(problem)}` })),
  );
  const findings = plans
    .flatMap((plan) => plan.findings)
    .sort((first, second) => compareSeverity(first.severity, second.severity))
    .map((finding) => planFindingEntry(finding, options));
  const sections: Section[] = [
    { priority: 0, noun: 'plan', lead: PLAN_TABLE_HEAD, entries: plans.map(planRow) },
    { priority: 1, noun: 'problem', heading: 'Not fully reviewed', entries: problems },
    { priority: 2, noun: 'finding', fold: 'Findings in plans', entries: findings },
  ];
  const opening = [`**${plansHeadline(report)}.**`, isWithoutModel(report) ? WITHOUT_MODEL : ''];
  return renderPage({ opening, sections, lastResort: plansHeadline(report) }, options.maxBytes);
}

function planRow(plan: PlanReport): Entry {
  return { text: `| ${tableCell(codeSpan(plan.path))} | ${planHeadline(plan)} | ${plan.next} |` };
}

function planFindingEntry(
  finding: PlanReportFinding,
  { blobUrl, head = '' }: PlanMarkdownOptions,
): Entry {
  const links: LinkBase = { blobUrl, head, base: head };
  const entry = findingEntry(finding, links);
  return { ...entry, text: `${entry.text} · ${finding.route}` };
}

function waveEntries(plan: PlanReport): Entry[] {
  const entries: Entry[] = describeWaves(plan).map((wave, index) => ({
    text: `${index + 1}. ${safeLine(wave)}`,
  }));
  const [last, diagram] = [entries.at(-1), wavesDiagram(plan)];
  if (last !== undefined && diagram !== '') last.detail = `\n${diagram}`;
  return entries;
}

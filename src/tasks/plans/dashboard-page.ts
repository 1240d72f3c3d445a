import type { Settings } from '../../config/settings.js';
import { compareSeverity, isAtLeast } from '../../findings/severity.js';
import { decide, reachesThreshold } from '../../report/decide.js';
import { encodePath } from '../../report/encode-path.js';
import { codeSpan } from '../../report/markdown/code.js';
import { safeLine, tableCell } from '../../report/markdown/safe-text.js';
import { renderPage, type Entry, type Section } from '../../report/markdown/sections.js';
import type { PlanReport, PlanReportFinding, PlansReport } from '../../report/plan-report.js';
import { PLAN_VERDICTS, planHeadline, plansHeadline } from '../../report/plan-wording.js';
import type { DashboardNote } from './dashboard-state.js';

const TABLE_HEAD = '| Plan | Verdict | Next |\n| --- | --- | --- |';
const HINT =
  'Conclave keeps this issue up to date; close it to pause that. `conclave plans PATH` gives one plan in full.';
const NOT_READ = 'The personas have not read this version.';

/** A result of the checks, with what the personas said of the same text if they have read it. */
export function withNotes(
  plan: PlanReport,
  notes: readonly DashboardNote[] | undefined,
  gate: Settings['gate'],
): PlanReport {
  if (plan.status === 'failed') return plan;
  const status = notes === undefined ? 'partial' : 'complete';
  const findings = [
    ...plan.findings,
    ...(notes ?? []).map((note) => findingOf(note, plan.path, gate)),
  ];
  const isSound = notes?.every(({ severity }) => !isAtLeast(severity, 'P1')) ?? false;
  return {
    ...plan,
    ...decide(findings, status, gate),
    status,
    findings,
    problems: notes === undefined ? [NOT_READ] : [],
    next: isSound ? plan.next : 'deepen',
  };
}

/** It names no commit and no time, so that it changes only when a result does. */
export function renderDashboard(report: PlansReport, webUrl: string, maxBytes: number): string {
  const plans = PLAN_VERDICTS.flatMap((verdict) =>
    report.plans.filter((plan) => plan.verdict === verdict),
  );
  const unreadable = plans
    .filter(({ status }) => status === 'failed')
    .map(({ path, problems }) => ({
      text: `- ${codeSpan(path)}: ${safeLine(problems.join(' '))}`,
    }));
  const findings = plans
    .flatMap((plan) => plan.findings.filter(({ title }) => title !== ''))
    .sort((first, second) => compareSeverity(first.severity, second.severity))
    .map((finding) => findingLine(finding, webUrl));
  const sections: Section[] = [
    { priority: 1, noun: 'plan', lead: TABLE_HEAD, entries: plans.map(row) },
    { priority: 0, noun: 'unreadable plan', heading: 'Could not be read', entries: unreadable },
    { priority: 2, noun: 'finding', fold: 'Findings', entries: findings },
  ];
  const headline = plansHeadline(report);
  const opening = [`### Conclave · ${headline}`, HINT];
  return renderPage({ opening, sections, lastResort: headline }, maxBytes);
}

function row(plan: PlanReport): Entry {
  return { text: `| ${tableCell(codeSpan(plan.path))} | ${planHeadline(plan)} | ${plan.next} |` };
}

function findingLine({ severity, title, file, line }: PlanReportFinding, webUrl: string): Entry {
  const address = `${webUrl}/blob/HEAD/${encodePath(file)}?plain=1#L${line}`;
  return {
    text: `- **${severity}** ${safeLine(title)} · [${codeSpan(`${file}:${line}`)}](${address})`,
  };
}

function findingOf(note: DashboardNote, file: string, gate: Settings['gate']): PlanReportFinding {
  const { severity, line = 1, title = '' } = note;
  return {
    ...{ file, line, endLine: line, side: 'new', severity, title },
    ...{ id: '', check: '', kind: 'error', why: '', quote: '', fix: null, route: 'manual' },
    ...{ source: 'panel', confidence: 1, reviewers: [], evidence: [], notes: [], references: [] },
    verification: 'unchecked',
    standing: 'open',
    blocking: reachesThreshold(note, gate),
  };
}

import { mkdtemp, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as core from '@actions/core';
import { context } from '@actions/github';
import { z } from 'zod';
import type { Finding } from '../findings/finding.js';
import { safeMarkdown } from '../report/markdown/safe-text.js';
import { PLAN_VERDICTS } from '../report/plan-wording.js';
import type { Report } from '../report/report.js';
import { renderSarif } from '../report/sarif.js';
import { plainLine, plainText } from '../report/text/plain-text.js';
import { renderText } from '../report/text/review.js';
import { readVariable } from '../support/environment.js';
import { VERSION } from '../support/version.js';
import { gateStateOf, type Dashboard, type Outcome } from '../tasks/outcome.js';

const mergeGroupEvent = z.object({ merge_group: z.object({ head_ref: z.string() }) });

/** The runner drops the annotations of one level after the tenth. */
const ANNOTATIONS_PER_LEVEL = 9;

/** Shows an outcome in every way that a job has: log, annotations, summary, outputs, result. */
export async function showOutcome(
  outcome: Outcome,
  warnings: readonly string[],
  isCommand: boolean,
): Promise<void> {
  const { gate, report, dashboard } = outcome;
  if (dashboard !== undefined) return showDashboard(dashboard, warnings);
  if (report === null) {
    const nothing = isCommand ? 'The gate is unchanged.' : 'This event needs no review.';
    core.info(plainText(gate?.title ?? nothing));
    setOutputs({ verdict: 'unknown', status: 'skipped', 'blocking-count': 0 });
  } else {
    core.info(renderText(report, { colour: false, width: 120, verbose: core.isDebug() }));
    annotate(report.findings, outcome.inlineIds);
    await saveReport(report);
  }
  // The review of a merged pull request has no gate.
  const summary = gate?.summary ?? (report && gateStateOf(report, {}).summary);
  if (summary !== null) await writeJobSummary(summary, warnings);
  // A comment's job is not the gate, and failing it would only send the commenter a mail.
  if (gate?.state === 'failed' && !isCommand) core.setFailed(plainText(gate.title));
}

export async function showFailure(message: string): Promise<void> {
  core.setFailed(plainText(message));
  setOutputs({ verdict: 'unknown', status: 'failed', 'blocking-count': 0 });
  await writeJobSummary(`### Conclave · Not reviewed\n\n${safeMarkdown(message)}`, []);
}

async function showDashboard(
  { title, summary, report: { plans } }: Dashboard,
  warnings: readonly string[],
): Promise<void> {
  const worst = PLAN_VERDICTS.find((verdict) => plans.some((plan) => plan.verdict === verdict));
  const findings = plans.flatMap((plan) => plan.findings);
  core.info(title);
  setOutputs({
    verdict: worst ?? 'ready',
    status: plans.every(({ status }) => status === 'complete') ? 'complete' : 'partial',
    'blocking-count': findings.filter(({ blocking }) => blocking).length,
  });
  await writeJobSummary(summary, warnings);
}

/** A finding with an inline comment is annotated only if it is why the job fails. */
function annotate(findings: readonly Finding[], inlineIds: ReadonlySet<string>): void {
  const unseen = findings.filter(({ id, blocking }) => !blocking && !inlineIds.has(id));
  const levels = [
    { write: core.error, chosen: findings.filter(({ blocking }) => blocking) },
    { write: core.warning, chosen: unseen.filter(({ severity }) => severity !== 'P3') },
  ];
  for (const { write, chosen } of levels) {
    for (const finding of chosen.slice(0, ANNOTATIONS_PER_LEVEL)) {
      const { file, side, line, endLine, severity, title, why } = finding;
      const lines = side === 'new' ? { startLine: line, endLine } : {};
      const place = { file: plainLine(file), ...lines };
      write(plainText(why), { title: plainLine(`${severity}: ${title}`), ...place });
    }
  }
}

async function saveReport(report: Report): Promise<void> {
  const parent = readVariable(process.env, 'RUNNER_TEMP') ?? tmpdir();
  const folder = await mkdtemp(join(parent, 'conclave-report-'));
  const [json, sarif] = [join(folder, 'report.json'), join(folder, 'report.sarif')];
  await writeFile(json, JSON.stringify(report, null, 2));
  await writeFile(sarif, renderSarif(report, VERSION));
  setOutputs({
    verdict: report.verdict,
    status: report.status,
    'blocking-count': report.findings.filter(({ blocking }) => blocking).length,
    'report-path': json,
    'sarif-path': sarif,
    ref: reviewedRef(report, context.payload),
    sha: report.head,
  });
}

function setOutputs(outputs: Record<string, string | number>): void {
  for (const [name, value] of Object.entries(outputs)) core.setOutput(name, value);
}

async function writeJobSummary(markdown: string, warnings: readonly string[]): Promise<void> {
  if (readVariable(process.env, 'GITHUB_STEP_SUMMARY') === undefined) return;
  const notes = warnings.map((warning) => `**Note:** ${safeMarkdown(warning)}`);
  await core.summary.addRaw([markdown, ...notes].join('\n\n'), true).write();
}

/**
 * The ref under which code scanning should file a report. The run's own ref will not do: for a
 * comment it is the default branch, and for a push a merge commit whose lines may differ.
 */
function reviewedRef({ subject }: Report, payload: unknown): string {
  const number = /#(\d+)$/.exec(subject)?.[1];
  if (number !== undefined) return `refs/pull/${number}/head`;
  return mergeGroupEvent.safeParse(payload).data?.merge_group.head_ref ?? '';
}

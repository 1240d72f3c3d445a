import { createInterface } from 'node:readline/promises';
import type { FailOn } from '../config/settings.js';
import { checkPlanFiles } from '../local/check-plan-files.js';
import { keepStats } from '../local/stats-store.js';
import { readOptions } from '../local/target.js';
import { accessRedTeam } from '../model/red-team.js';
import { renderPlansHtml } from '../report/html/plans.js';
import { renderPlansMarkdown } from '../report/markdown/plans.js';
import type { PlanReportFinding, PlansReport } from '../report/plan-report.js';
import { joinParagraphs, layoutFor } from '../report/text/layout.js';
import { planFindingLines, renderPlansText } from '../report/text/plans.js';
import { countOf } from '../support/words.js';
import { EXIT } from './exit-codes.js';
import { watchInterrupts } from './interrupts.js';
import { checkOutput, textOptions, toJson, writeResult, type OutputFlags } from './output.js';
import { workspace } from './workspace.js';

export interface PlansFlags extends OutputFlags {
  format: 'text' | 'json' | 'markdown' | 'html';
  config?: string;
  failOn?: FailOn;
  fix?: boolean;
  redTeam?: boolean;
}

export async function runPlans(paths: readonly string[], flags: PlansFlags): Promise<number> {
  await checkOutput(flags);
  const options = await readOptions(flags, workspace);
  const redTeam = flags.redTeam ? await accessRedTeam(process.env) : undefined;
  if (options.access.models === null && (flags.format !== 'text' || flags.output !== undefined)) {
    process.stderr.write('Checks only: no model is used. Set CONCLAVE_MODEL to run the panel.\n');
  }
  const { signal, protect } = watchInterrupts();
  const onPanel = (path: string, reviewers: string[]): void => {
    protect();
    workspace.note(`Asking ${reviewers.join(', ')} about ${path}`);
  };
  const run = { redTeam, signal, onPanel };
  const fixing = flags.fix ? { confirm, note: workspace.note } : undefined;
  const report = await checkPlanFiles(paths, options, workspace, run, fixing);
  for (const plan of report.plans) await keepStats(plan, workspace);
  await writeResult(render(report, flags), flags);
  return exitCodeOfPlans(report);
}

async function confirm(findings: readonly PlanReportFinding[]): Promise<boolean> {
  const count = countOf(findings.length, 'fix', 'fixes');
  if (!process.stdin.isTTY || !process.stderr.isTTY) {
    workspace.note(`Left out ${count} to confirm: run --fix on a terminal to be asked.`);
    return false;
  }
  const layout = layoutFor(textOptions({ verbose: true }));
  process.stderr.write(
    joinParagraphs(findings.map((finding) => planFindingLines(finding, layout))),
  );
  process.stderr.write(`\nApply ${count} shown above? [y/N] `);
  // Not as a terminal, so that Ctrl-C stays a signal.
  for await (const answer of createInterface({ input: process.stdin, terminal: false })) {
    process.stdin.pause();
    return /^y(?:es)?$/i.test(answer.trim());
  }
  return false;
}

function render(report: PlansReport, flags: PlansFlags): string {
  const renderers = {
    text: () => renderPlansText(report, textOptions(flags)),
    json: () => toJson(report),
    html: () => renderPlansHtml(report),
    markdown: () => renderPlansMarkdown(report),
  };
  return renderers[flags.format]();
}

function exitCodeOfPlans({ plans }: PlansReport): number {
  if (plans.every(({ gate }) => gate.passed)) return EXIT.passed;
  return plans.some(({ verdict }) => verdict === 'not-ready') ? EXIT.blocked : EXIT.incomplete;
}

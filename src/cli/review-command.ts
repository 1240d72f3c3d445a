import type { Command } from 'commander';
import { FAIL_ON } from '../config/settings.js';
import { readPlanFile } from '../local/named-files.js';
import { reviewTarget, type ReviewTargetFlags, type TargetResult } from '../local/review-target.js';
import { keepStats } from '../local/stats-store.js';
import { readOptions, requireModelForPersonas } from '../local/target.js';
import type { Progress } from '../panel/progress.js';
import { renderReviewHtml } from '../report/html/review.js';
import type { Report } from '../report/report.js';
import { renderSarif } from '../report/sarif.js';
import { renderText } from '../report/text/review.js';
import { fixesNeedModel } from '../review/approve-fixes.js';
import { UsageError } from '../support/errors.js';
import { VERSION } from '../support/version.js';
import type { ReviewOptions } from '../tasks/prepare-review.js';
import { EXIT, exitCodeOf } from './exit-codes.js';
import { once, parseFailOn, parseFile, withTarget, type AddCommand } from './flags.js';
import { readOperands, withPaths } from './git-habits.js';
import { watchInterrupts } from './interrupts.js';
import { checkOutput, textOptions, toJson, writeResult, type OutputFlags } from './output.js';
import { openProgress } from './progress.js';
import { workspace } from './workspace.js';

const REVIEW_FORMATS = ['text', 'json', 'markdown', 'sarif', 'html'] as const;

interface ReviewFlags extends ReviewTargetFlags, OutputFlags {
  format: (typeof REVIEW_FORMATS)[number];
  plan?: string;
}

const AFTER_REVIEW_HELP = `
With no target: all work that the default branch lacks, uncommitted work
included; where there is none, the last commit.

Set CONCLAVE_MODEL=provider:model to run the panel. Without it only the rules run.

Exit codes: 0 passed, 1 blocking findings, 2 wrong usage or settings, 3 incomplete.`;

export const addReviewCommand: AddCommand = (program, finish) => {
  withPaths(withTarget(program.command('review'), REVIEW_FORMATS))
    .description('review a change')
    .option('--post', 'with --pr: post the summary and inline comments')
    .option('--fix', 'apply the fixes that are routed auto to the working tree')
    .option('--plan <file>', 'check the change against this plan', once(parseFile))
    .option('--fail-on <severity>', `what fails the gate: ${FAIL_ON.join(', ')}`, parseFailOn)
    .addHelpText('after', AFTER_REVIEW_HELP)
    .action(async (_range, _paths, flags: ReviewFlags, command: Command) => {
      finish(await reviewCommand({ ...flags, ...readOperands(command) }));
    });
};

async function reviewCommand(flags: ReviewFlags): Promise<number> {
  if (flags.post && flags.pr === undefined) {
    throw new UsageError('--post needs a pull request.', 'Add --pr OWNER/REPO#NUMBER.');
  }
  if (flags.post && flags.paths?.length) {
    throw new UsageError(
      '--post cannot go with paths: what is posted stands for the whole pull request.',
      'Leave out --post, or the paths after "--".',
    );
  }
  if (flags.fix && (flags.pr ?? flags.diff) !== undefined) {
    throw new UsageError(
      '--fix edits the working tree, so it cannot go with --pr or --diff.',
      'Check the change out, or comment "/review fix" on the pull request.',
    );
  }
  await checkOutput(flags);
  const options = await readOptions(flags, workspace);
  requireModelForPersonas(options);
  if (flags.fix && options.access.models === null) throw fixesNeedModel(null);
  const isTextOnScreen = flags.format === 'text' && flags.output === undefined;
  if (options.access.models === null && !isTextOnScreen) {
    process.stderr.write('Rules only: no model is used. Set CONCLAVE_MODEL to run the panel.\n');
  }

  const result = await reviewWatched(flags, { ...options, plan: await readPlan(flags, options) });
  await keepStats(result.report, workspace);
  await writeResult(await render(result.report, flags, result.blobUrl), flags);
  if (result.fixed !== undefined) process.stderr.write(result.fixed);
  if (result.summaryUrl !== undefined) process.stderr.write(`Posted: ${result.summaryUrl}\n`);
  const exitCode = exitCodeOf(result.report);
  const failedToPost = flags.post === true && result.summaryUrl === undefined;
  return failedToPost && exitCode === EXIT.passed ? EXIT.incomplete : exitCode;
}

async function readPlan(
  { plan: name, diff, config }: ReviewFlags,
  { access }: ReviewOptions,
): Promise<ReviewOptions['plan']> {
  if (name === undefined) return undefined;
  if (name === '-' && [diff, config].includes('-')) {
    throw new UsageError('Two options read standard input.', 'Name a file for --plan.');
  }
  const text = await readPlanFile(name);
  if (text.trim() === '') throw new UsageError(`The plan ${name} is empty.`, 'Check the path.');
  if (access.models === null) {
    throw new UsageError('--plan needs a model.', 'Set CONCLAVE_MODEL=provider:model.');
  }
  return { name, text };
}

function reviewWatched(flags: ReviewFlags, options: ReviewOptions): Promise<TargetResult> {
  const display = openProgress();
  const { signal, protect } = watchInterrupts();
  const onProgress = (progress: Progress): void => {
    protect();
    display.show(progress);
  };
  const watched = { ...options, signal, onProgress };
  return reviewTarget(flags, watched, workspace).finally(display.stop);
}

async function render(
  report: Report,
  flags: ReviewFlags,
  blobUrl: string | undefined,
): Promise<string> {
  switch (flags.format) {
    case 'text':
      return renderText(report, textOptions(flags));
    case 'json':
      return toJson(report);
    case 'markdown':
      return (await import('../report/markdown/summary.js')).renderSummary(report, { blobUrl });
    case 'html':
      return renderReviewHtml(report);
    case 'sarif':
      return renderSarif(report, VERSION);
  }
}

import { readCommitFiles } from '../git/commit-history.js';
import { joinBlocks } from '../report/markdown/blocks.js';
import { codeBlock } from '../report/markdown/code.js';
import { safeLine } from '../report/markdown/safe-text.js';
import { renderStackMarkdown } from '../report/markdown/stack.js';
import type { Stack, StackProposal } from '../report/stack.js';
import { plainText } from '../report/text/plain-text.js';
import { renderStackText } from '../report/text/stack.js';
import { gather } from '../review/gather.js';
import { proposeSplit } from '../review/split-change.js';
import { UsageError } from '../support/errors.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import type { ReviewOptions } from '../tasks/prepare-review.js';
import { applyStack, branchesOf, type AppliedStack } from './apply-stack.js';
import { watchInterrupts } from './interrupts.js';
import { checkOutput, textOptions, toJson, writeResult } from './output.js';
import type { StackFlags } from './stack-command.js';
import { openTarget, readOptions } from './target.js';

type Result = StackProposal | AppliedStack;

const NEXT_STEP = 'To push them and open the pull requests:';

export async function runStack(flags: StackFlags): Promise<void> {
  if (flags.apply && (flags.pr ?? flags.diff) !== undefined) {
    throw new UsageError(
      '--apply makes branches from a change in this repository, not from --pr or --diff.',
      'Check the change out, and name it as BASE..HEAD.',
    );
  }
  if (flags.prefix !== undefined && !flags.apply) {
    throw new UsageError('--prefix names the branches that --apply makes.', 'Add --apply.');
  }
  await checkOutput(flags);
  const options = await readOptions(flags);
  watchInterrupts();
  const result = await withScratchFolder((scratch) => proposeAndApply(flags, options, scratch));
  await writeResult(render(result, flags), flags);
}

export async function proposeAndApply(
  flags: Omit<StackFlags, 'format'>,
  options: ReviewOptions,
  scratch: string,
): Promise<Result> {
  const { request, local } = await openTarget(flags, options, scratch);
  const names = local && (await branchesOf(local, flags.range));
  const proposal = await proposeSplit(await gather(request), {
    isAsked: true,
    commitFiles: local && (() => readCommitFiles(local.revisions.git, local.revisions.commits)),
    tags: names?.head ? [names.head] : [],
  });
  if (request.session && proposal.stack && proposal.stack.source !== 'model') {
    process.stderr.write('The model gave no sound split, so this one was made without it.\n');
  }
  if (!flags.apply || !proposal.stack || !local || !names) return proposal;
  return applyStack(proposal.stack, local, request.change.files, {
    ...names,
    prefix: flags.prefix,
  });
}

function render(result: Result, flags: StackFlags): string {
  if (flags.format === 'json') return toJson({ version: 1, ...result });
  if (result.stack === null) return `No stack is proposed. ${result.reason}\n`;
  const applied = 'commands' in result ? result : null;
  return flags.format === 'text'
    ? asText(result.stack, applied, flags)
    : asMarkdown(result.stack, applied);
}

function asText(stack: Stack, applied: AppliedStack | null, flags: StackFlags): string {
  const proposal = renderStackText(stack, textOptions(flags));
  if (applied === null) {
    const isLocal = (flags.pr ?? flags.diff) === undefined;
    return isLocal ? `${proposal}\nAdd --apply to make the branches.\n` : proposal;
  }
  const commands = applied.commands.map((command) => `  ${command}\n`).join('');
  return `${proposal}\n${plainText(applied.outcome)}\n${NEXT_STEP}\n\n${commands}`;
}

function asMarkdown(stack: Stack, applied: AppliedStack | null): string {
  const proposal = renderStackMarkdown(stack);
  if (applied === null) return proposal;
  const commands = codeBlock(applied.commands.join('\n'), 'sh');
  return `${proposal}\n${joinBlocks([safeLine(applied.outcome), NEXT_STEP, commands])}\n`;
}

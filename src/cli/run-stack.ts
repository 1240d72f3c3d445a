import type { AppliedStack } from '../local/stack-branches.js';
import { stackTarget, type StackTargetFlags } from '../local/stack-target.js';
import { readOptions } from '../local/target.js';
import { joinBlocks } from '../report/markdown/blocks.js';
import { codeBlock } from '../report/markdown/code.js';
import { safeLine } from '../report/markdown/safe-text.js';
import { renderStackMarkdown } from '../report/markdown/stack.js';
import type { Stack, StackProposal } from '../report/stack.js';
import { plainText } from '../report/text/plain-text.js';
import { renderStackText } from '../report/text/stack.js';
import { UsageError } from '../support/errors.js';
import { watchInterrupts } from './interrupts.js';
import { checkOutput, textOptions, toJson, writeResult, type OutputFlags } from './output.js';
import { workspace } from './workspace.js';

export interface StackFlags extends StackTargetFlags, OutputFlags {
  format: 'text' | 'json' | 'markdown';
}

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
  const options = await readOptions(flags, workspace);
  watchInterrupts();
  const result = await stackTarget(flags, options, workspace);
  await writeResult(render(result, flags), flags);
}

function render(result: StackProposal | AppliedStack, flags: StackFlags): string {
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

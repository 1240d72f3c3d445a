import { withTarget, type AddCommand } from './flags.js';
import type { OutputFlags } from './output.js';
import type { TargetFlags } from './target.js';

const STACK_FORMATS = ['text', 'json', 'markdown'] as const;

export interface StackFlags extends TargetFlags, OutputFlags {
  format: (typeof STACK_FORMATS)[number];
  apply?: boolean;
  prefix?: string;
}

export const addStackCommand: AddCommand = (program) => {
  withTarget(program.command('stack'), STACK_FORMATS, { hasPanel: false })
    .description('propose a split of a change into stacked pull requests')
    .option('--apply', 'make a local branch for each layer')
    .option('--prefix <name>', "with --apply: what the branches' names start with")
    .action(async (range: string | undefined, flags: StackFlags) => {
      const { runStack } = await import('./stack-run.js');
      await runStack({ ...flags, range });
    });
};

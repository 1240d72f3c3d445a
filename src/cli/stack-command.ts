import { withTarget, type AddCommand } from './flags.js';
import type { StackFlags } from './run-stack.js';

export const addStackCommand: AddCommand = (program) => {
  withTarget(program.command('stack'), ['text', 'json', 'markdown'], { hasPanel: false })
    .description('propose a split of a change into stacked pull requests')
    .option('--apply', 'make a local branch for each layer')
    .option('--prefix <name>', "with --apply: what the branches' names start with")
    .action(async (range: string | undefined, flags: StackFlags) => {
      const { runStack } = await import('./run-stack.js');
      await runStack({ ...flags, range });
    });
};

import { withModel, type AddCommand } from './flags.js';
import { watchInterrupts } from './interrupts.js';
import { workspace } from './workspace.js';

export const addServeCommand: AddCommand = (program) => {
  withModel(program.command('serve'))
    .description('run the GitHub App')
    .action(async () => {
      const { serve } = await import('../app/serve.js');
      await serve();
    });
};

export const addMcpCommand: AddCommand = (program) => {
  withModel(program.command('mcp'))
    .description(
      'serve review, triage, stack and plan checks to a coding agent, over standard input and output',
    )
    .action(async () => {
      const { serveMcp } = await import('../mcp/server.js');
      watchInterrupts();
      await serveMcp(workspace);
    });
};

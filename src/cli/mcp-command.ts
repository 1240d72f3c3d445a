import type { AddCommand } from './flags.js';

export const addMcpCommand: AddCommand = (program) => {
  program
    .command('mcp')
    .description(
      'serve review, triage, stack and plan checks to a coding agent, over standard input and output',
    )
    .action(async () => {
      const { serveMcp } = await import('./mcp-server.js');
      await serveMcp();
    });
};

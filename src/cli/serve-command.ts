import type { AddCommand } from './flags.js';

export const addServeCommand: AddCommand = (program) => {
  program
    .command('serve')
    .description('run the GitHub App')
    .action(async () => {
      const { serve } = await import('../app/serve.js');
      await serve();
    });
};

import { InvalidArgumentError } from 'commander';
import { initRepository, type InitFlags } from '../local/init.js';
import type { AddCommand } from './flags.js';
import { workspace } from './workspace.js';

export const addInitCommand: AddCommand = (program) => {
  program
    .command('init')
    .description('write the workflow and the settings file; nothing is overwritten')
    .option(
      '--model <provider:model>',
      'the model for the workflow, or none',
      matching(/^(?:none|[\w-]+:[\w.:/@-]+)$/, 'provider:model, or none'),
    )
    .option(
      '--action <owner/repo@ref>',
      'where the Action comes from',
      matching(/^[\w.-]+\/[\w./-]+@[\w./-]+$/, 'OWNER/REPO@REF'),
    )
    .action(async (flags: InitFlags) => {
      const { done, steps } = await initRepository(flags, workspace);
      const numbered = steps.map((step, index) => `${index + 1}. ${step}`);
      process.stdout.write([...done, '', 'Next:', ...numbered, ''].join('\n'));
    });
};

function matching(pattern: RegExp, form: string): (text: string) => string {
  return (text) => {
    if (!pattern.test(text)) throw new InvalidArgumentError(`Write it as ${form}.`);
    return text;
  };
}

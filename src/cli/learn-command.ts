import { Option } from 'commander';
import { parseFile, type AddCommand } from './flags.js';
import type { LearnFlags } from './learn-lessons.js';

export const addLearnCommand: AddCommand = (program) => {
  program
    .command('learn')
    .description('turn fixed or dismissed findings into notes in docs/solutions')
    .argument('[ID]', 'one finding; otherwise all that are fixed, or dismissed with a reason')
    .option('--from <report>', 'the saved JSON report that has the finding', parseFile)
    .addOption(new Option('--pr <pull-request>', 'the pull request that has it').conflicts('from'))
    .option('--dismiss <reason>', 'keep this kind of finding out of later reviews of its file')
    .action(async (id: string | undefined, flags: LearnFlags) => {
      await (await import('./learn-notes.js')).learnNotes({ ...flags, id });
    });
};

import { Option } from 'commander';
import type { Learned } from '../knowledge/learn.js';
import { PATTERNS_FILE } from '../knowledge/note.js';
import type { LearnFlags } from '../local/lessons.js';
import { plainText } from '../report/text/plain-text.js';
import { countOf } from '../support/words.js';
import { parseFile, withModel, type AddCommand } from './flags.js';
import { watchInterrupts } from './interrupts.js';
import { workspace } from './workspace.js';

export const addLearnCommand: AddCommand = (program) => {
  withModel(program.command('learn'))
    .description('turn fixed or dismissed findings into notes in docs/solutions')
    .argument('[ID]', 'one finding; otherwise all that are fixed, or dismissed with a reason')
    .option('--from <report>', 'the saved JSON report that has the finding', parseFile)
    .addOption(new Option('--pr <pull-request>', 'the pull request that has it').conflicts('from'))
    .option('--dismiss <reason>', 'keep this kind of finding out of later reviews of its file')
    .action(async (id: string | undefined, flags: LearnFlags) => {
      const { writeNotes } = await import('../local/write-notes.js');
      watchInterrupts();
      announce(await writeNotes({ ...flags, id }, workspace));
    });
};

function announce({ notes, patterns, known, unanswered }: Learned): void {
  const lines = [
    ...Array.from(notes.keys(), (path) => `Wrote ${path}`),
    ...(patterns === null ? [] : [`Added to ${PATTERNS_FILE}`]),
    ...known.map((path) => `Already learned: ${path}`),
  ];
  process.stdout.write(plainText(`${lines.join('\n')}\n`));
  if (unanswered === 0) return;
  workspace.warn(`The model failed on ${countOf(unanswered, 'note')}, left plain.`);
}

import { plainText } from '../report/text/plain-text.js';
import { EXIT } from './exit-codes.js';
import { withModel, type AddCommand } from './flags.js';
import { workspace } from './workspace.js';

const STATE_WIDTH = 8;
const SUBJECT_WIDTH = 10;

export const addDoctorCommand: AddCommand = (program, finish) => {
  withModel(program.command('doctor'))
    .description('check git, the settings, the model and GitHub access, and say how to mend each')
    .action(async () => {
      const { examine } = await import('../local/doctor/examine.js');
      const diagnoses = await examine(workspace);
      for (const { state, subject, text } of diagnoses) {
        const body = plainText(text).replaceAll(
          '\n',
          `\n${' '.repeat(STATE_WIDTH + SUBJECT_WIDTH)}`,
        );
        process.stdout.write(
          `${state.padEnd(STATE_WIDTH)}${subject.padEnd(SUBJECT_WIDTH)}${body}\n`,
        );
      }
      if (diagnoses.some(({ state }) => state === 'broken')) finish(EXIT.usage);
    });
};

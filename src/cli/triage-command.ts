import { renderTriageText } from '../report/text/triage.js';
import { previewTriage } from '../review/preview-triage.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import { withTarget, type AddCommand } from './flags.js';
import { watchInterrupts } from './interrupts.js';
import { checkOutput, textOptions, toJson, writeResult, type OutputFlags } from './output.js';
import { prepareTarget, readOptions, type TargetFlags } from './target.js';

const TRIAGE_FORMATS = ['text', 'json', 'markdown'] as const;

export interface TriageFlags extends TargetFlags, OutputFlags {
  format: (typeof TRIAGE_FORMATS)[number];
}

export const addTriageCommand: AddCommand = (program) => {
  withTarget(program.command('triage'), TRIAGE_FORMATS)
    .description('show which personas a change needs, why, and the tokens they would take')
    .action((range: string | undefined, flags: TriageFlags) => triageCommand({ ...flags, range }));
};

async function triageCommand(flags: TriageFlags): Promise<void> {
  await checkOutput(flags);
  const options = await readOptions(flags);
  watchInterrupts();
  const preview = await withScratchFolder(async (scratch) =>
    previewTriage(await prepareTarget(flags, options, scratch)),
  );
  const renderers = {
    text: () => renderTriageText(preview, textOptions(flags)),
    json: () => toJson(preview),
    markdown: async () =>
      (await import('../report/markdown/triage.js')).renderTriageMarkdown(preview),
  };
  await writeResult(await renderers[flags.format](), flags);
}

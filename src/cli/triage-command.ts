import type { Command } from 'commander';
import { readOptions, withRequest, type TargetFlags } from '../local/target.js';
import { renderTriageText } from '../report/text/triage.js';
import { previewTriage } from '../review/preview-triage.js';
import { withTarget, type AddCommand } from './flags.js';
import { readOperands, withPaths } from './git-habits.js';
import { watchInterrupts } from './interrupts.js';
import { checkOutput, textOptions, toJson, writeResult, type OutputFlags } from './output.js';
import { workspace } from './workspace.js';

const TRIAGE_FORMATS = ['text', 'json', 'markdown'] as const;

interface TriageFlags extends TargetFlags, OutputFlags {
  format: (typeof TRIAGE_FORMATS)[number];
}

export const addTriageCommand: AddCommand = (program) => {
  withPaths(withTarget(program.command('triage'), TRIAGE_FORMATS))
    .description('show which personas a change needs, why, and the tokens they would take')
    .action((_range, _paths, flags: TriageFlags, command: Command) =>
      triageCommand({ ...flags, ...readOperands(command) }),
    );
};

async function triageCommand(flags: TriageFlags): Promise<void> {
  await checkOutput(flags);
  const options = await readOptions(flags, workspace);
  watchInterrupts();
  const preview = await withRequest(flags, options, workspace, previewTriage);
  const renderers = {
    text: () => renderTriageText(preview, textOptions(flags)),
    json: () => toJson(preview),
    markdown: async () =>
      (await import('../report/markdown/triage.js')).renderTriageMarkdown(preview),
  };
  await writeResult(await renderers[flags.format](), flags);
}

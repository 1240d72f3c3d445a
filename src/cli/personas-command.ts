import { Option } from 'commander';
import { readPersonas, writeAgentFiles } from '../local/personas.js';
import { EXPORT_TARGETS, type ExportTarget } from '../personas/export-personas.js';
import { plainText } from '../report/text/plain-text.js';
import { renderTable } from '../report/text/table.js';
import { checkPersonaNames } from '../tasks/prepare-review.js';
import { describeSelection } from '../triage/describe-selection.js';
import { listCommand, textOrJson, type AddCommand } from './flags.js';
import { toJson } from './output.js';
import { workspace } from './workspace.js';

export const addPersonasCommand: AddCommand = (program) => {
  const personas = program.command('personas').description('list, explain or export the reviewers');
  listCommand(personas)
    .description("every persona, the repository's own too")
    .addOption(textOrJson())
    .action(list);
  personas
    .command('show')
    .argument('<name>')
    .description('when a persona runs, and its brief')
    .action(show);
  personas
    .command('export')
    .description('write the personas as agent files; no edited file is overwritten')
    .addOption(
      new Option('--to <target>', 'the assistant').choices(EXPORT_TARGETS).makeOptionMandatory(),
    )
    .action(async ({ to }: { to: ExportTarget }) => {
      for await (const line of writeAgentFiles(to, workspace)) process.stdout.write(`${line}\n`);
    });
};

async function list({ format }: { format: 'text' | 'json' }): Promise<void> {
  const personas = (await readPersonas(workspace)).all.map((persona) => ({
    name: persona.name,
    subject: persona.subject ?? 'code',
    description: persona.description,
    runs: describeSelection(persona),
    source: persona.source ?? null,
  }));
  const rows = personas.map(({ name, subject, source, description }) => [
    name,
    source ? `${subject}, custom` : subject,
    description,
  ]);
  process.stdout.write(format === 'json' ? toJson({ version: 1, personas }) : renderTable(rows));
}

async function show(typed: string): Promise<void> {
  const { all } = await readPersonas(workspace);
  checkPersonaNames([typed.toLowerCase()], all);
  for (const persona of all.filter(({ name }) => name === typed.toLowerCase())) {
    const facts = [
      [persona.name, persona.description],
      ['From', persona.source ?? 'Conclave'],
      ['Runs', describeSelection(persona)],
      [
        'Reads',
        persona.subject === 'document' ? 'plans and requirements' : persona.reads.join(', '),
      ],
    ];
    process.stdout.write(`${renderTable(facts)}\n${plainText(persona.brief)}\n`);
  }
}

import { lstat, mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { Option } from 'commander';
import {
  EXPORT_TARGETS,
  exportPersona,
  isUneditedExport,
  type ExportTarget,
} from '../personas/export-personas.js';
import type { Persona } from '../personas/persona.js';
import { plainText } from '../report/text/plain-text.js';
import { renderTable } from '../report/text/table.js';
import { decodeText } from '../support/decode-text.js';
import { countOf } from '../support/words.js';
import { checkPersonaNames } from '../tasks/prepare-review.js';
import { describeSelection } from '../triage/describe-selection.js';
import { listCommand, textOrJson, type AddCommand } from './flags.js';
import { toJson } from './output.js';
import { readWorkingPolicy } from './working-policy.js';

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
    .action(exportAll);
};

async function readPersonas(): Promise<{ root: string; all: Persona[] }> {
  const { root, personas, documentPersonas } = await readWorkingPolicy();
  return { root, all: [...personas, ...documentPersonas] };
}

async function list({ format }: { format: 'text' | 'json' }): Promise<void> {
  const personas = (await readPersonas()).all.map((persona) => ({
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
  const { all } = await readPersonas();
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

async function exportAll({ to }: { to: ExportTarget }): Promise<void> {
  const { root, all } = await readPersonas();
  let written = 0;
  for (const { path, text } of all.map((persona) => exportPersona(persona, to))) {
    const file = join(root, path);
    if (text === null) {
      process.stdout.write(`Left out ${path}: ${to} takes no brief of that length.\n`);
    } else if (await mayOverwrite(file)) {
      await mkdir(dirname(file), { recursive: true });
      await writeFile(file, text);
      written++;
    } else {
      process.stdout.write(`Kept ${path}, which was edited. Delete it to export it again.\n`);
    }
  }
  process.stdout.write(`Wrote ${countOf(written, 'persona')} for ${to}.\n`);
}

async function mayOverwrite(file: string): Promise<boolean> {
  const existing = await lstat(file).catch(() => null);
  return (
    existing === null || (existing.isFile() && isUneditedExport(decodeText(await readFile(file))))
  );
}

import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { removeTemporaryFolders } from '../test/support/repository.js';
import type { Inputs, Section } from './section.js';

/** Each is the export of that name in the file of that name. */
const SECTIONS = [
  'speed',
  'search',
  'cost',
  'models',
  'triage',
  'joining',
  'rules',
  'imports',
  'rereview',
  'stack',
  'plans',
  'knowledge',
  'same',
  'load',
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    data: { type: 'string' },
    repositories: { type: 'string' },
    against: { type: 'string' },
    keep: { type: 'string' },
    verbose: { type: 'boolean' },
  },
});
const unknown = positionals.find((name) => !SECTIONS.includes(name));
if (unknown) {
  console.error(`There is no section "${unknown}". Use: ${SECTIONS.join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0]?.model}`);
for (const name of positionals.length > 0 ? positionals : SECTIONS) {
  const section: Section = (await import(`./${name}.js`))[name];
  const missing = section.needs.filter((input) => !values[input]).map((input) => `--${input}`);
  console.log(`\n## ${name}\n`);
  if (missing.length > 0) console.log(`Skipped: it needs ${missing.join(' and ')}.`);
  else await section.run(values as Inputs).finally(removeTemporaryFolders);
}

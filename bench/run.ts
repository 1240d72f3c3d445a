import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { removeTemporaryFolders } from '../test/support/repository.js';
import { cost } from './cost.js';
import { joining } from './joining.js';
import { rereview } from './rereview.js';
import { rules } from './rules.js';
import type { Inputs, Section } from './section.js';
import { speed } from './speed.js';
import { stack } from './stack.js';
import { triage } from './triage.js';

const SECTIONS: Record<string, Section> = { speed, cost, triage, joining, rules, stack, rereview };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    data: { type: 'string' },
    repositories: { type: 'string' },
    verbose: { type: 'boolean' },
  },
});
const unknown = positionals.find((name) => !(name in SECTIONS));
if (unknown) {
  console.error(`There is no section "${unknown}". Use: ${Object.keys(SECTIONS).join(', ')}.`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} cores, ${cpus()[0]?.model}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(SECTIONS)) {
  const section = SECTIONS[name]!;
  const missing = section.needs.filter((input) => !values[input]).map((input) => `--${input}`);
  console.log(`\n## ${name}\n`);
  if (missing.length > 0) console.log(`Skipped: it needs ${missing.join(' and ')}.`);
  else await section.run(values as Inputs).finally(removeTemporaryFolders);
}

import { parseArgs } from 'node:util';
import { removeTemporaryFolders } from '../../test/support/repository.js';
import { PARTS, runParts } from './parts.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { scale: { type: 'string', default: '1' } },
});
const names = Object.keys(PARTS);
if (!(Number(values.scale) > 0) || positionals.some((name) => !names.includes(name))) {
  console.error(`Usage: tsx bench/load/run.ts [--scale 0.1] [${names.join(' | ')}]...`);
  process.exit(2);
}
await runParts(positionals.length > 0 ? positionals : names, Number(values.scale)).finally(
  removeTemporaryFolders,
);

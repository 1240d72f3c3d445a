// Lays out every workflow of the project in a folder, as a repository whose own Action they use.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { allWorkflows, PLACEHOLDER, read } from './workflows.js';

function write(path: string, text: string) {
  const target = join(process.argv[2]!, path);
  mkdirSync(dirname(target), { recursive: true });
  writeFileSync(target, text);
}

for (const path of ['action.yml', 'src/action/launcher.js']) write(path, read(path));
for (const [index, { path, text }] of allWorkflows().entries()) {
  const name = `${index}-${path.replaceAll('/', '-')}.yml`;
  write(`.github/workflows/${name}`, text.replaceAll(PLACEHOLDER, './'));
}

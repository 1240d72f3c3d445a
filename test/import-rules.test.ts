import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { PROJECT, runNode } from './support/product.js';
import { TestRepository } from './support/repository.js';

const CONFIG = `
import typescript from '${PROJECT}node_modules/typescript-eslint/dist/index.js';
import project from '${PROJECT}eslint.config.js';
const { plugins, rules } = project.find((each) => each.plugins?.imports);
const own = Object.entries(rules).filter(([name]) => name.startsWith('imports/'));
export default [
  { files: ['**/*.ts'], languageOptions: { parser: typescript.parser }, plugins, rules: Object.fromEntries(own) },
];`;

test('ESLint refuses an import that points up, sideways or in a circle, of types too', async () => {
  const { path } = new TestRepository({
    'eslint.config.mjs': CONFIG,
    'src/review/down.ts': "import '../panel/a.js';",
    'src/panel/up.ts': "import type { A } from '../review/other.js';",
    'src/panel/late.ts': "await import('../review/other.js');",
    'src/stack/sideways.ts': "export * from '../rules/other.js';",
    'src/panel/a.ts': "import type { B } from './b.js';",
    'src/panel/b.ts': "export type B = import('./a.js').A;",
  });
  const eslint = join(PROJECT, 'node_modules/eslint/bin/eslint.js');
  const { stdout } = await runNode([eslint, '--format', 'json', 'src'], { cwd: path });
  const refused = JSON.parse(stdout).flatMap(({ filePath, messages }: any) =>
    messages.map(({ ruleId }: any) => `${filePath.slice(path.length + 5)} ${ruleId}`),
  );
  expect(refused.sort()).toEqual([
    'panel/a.ts imports/no-circle',
    'panel/b.ts imports/no-circle',
    'panel/late.ts imports/direction',
    'panel/up.ts imports/direction',
    'stack/sideways.ts imports/direction',
  ]);
});

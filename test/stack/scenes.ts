import type { Stack } from '../../src/report/stack.js';
import { TestRepository, type Files } from '../support/repository.js';
import { proposeIn, type StackWishes } from '../support/stack.js';

/** A module of so many lines, whose words are all its own. */
export function code(name: string, lines: number, ...imports: string[]) {
  const body = Array.from(
    { length: lines },
    (_, index) => `export const ${name}${index} = ${index};`,
  );
  return `${[...imports, ...body].join('\n')}\n`;
}

/** Branch `change` has one commit for each set of files, with the message that follows it. */
export function changeOf(base: Files, ...commits: (Files | [Files, string])[]) {
  const repository = new TestRepository({ 'README.md': '# Shop\n', ...base }).switchTo('change');
  for (const commit of commits) {
    const [files, message] = Array.isArray(commit) ? commit : [commit, undefined];
    repository.commit(files, message);
  }
  return repository;
}

export function propose(repository: TestRepository, wishes?: StackWishes) {
  return proposeIn(repository.path, 'main..change', wishes);
}

export function filesOf(proposal: { stack: Stack | null }) {
  return proposal.stack?.layers.map(({ files }) => files);
}

export function layerOf(proposal: { stack: Stack | null }, path: string) {
  const index = filesOf(proposal)?.findIndex((files) => files.includes(path)) ?? -1;
  if (index === -1) throw new Error(`No layer has ${path}: ${JSON.stringify(proposal)}`);
  return index;
}

export const OWNERS = { '.github/CODEOWNERS': '/api/ @shop/backend\n/web/ @shop/frontend\n' };

/** A migration, the code that uses its table, and a page that uses the code. */
export const FEATURE = {
  'web/page.ts': code('page', 220, "import { orders1 } from '../api/orders.js';"),
  'api/orders.ts': code('orders', 220, "const query = 'SELECT * FROM gift_cards';"),
  'test/orders.test.ts': code('check', 20, "import { orders2 } from '../api/orders.js';"),
  'db/migrations/002_cards.sql': 'CREATE TABLE gift_cards (id int);\n',
};

export const FEATURE_LAYERS = [
  ['db/migrations/002_cards.sql'],
  ['api/orders.ts', 'test/orders.test.ts'],
  ['web/page.ts'],
];

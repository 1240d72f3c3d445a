import { TestRepository, type Files } from '../test/support/repository.js';

/** Changed lines in each function: two are removed and three are added. */
const CHANGED_LINES = 5;

const positions = (count: number) => Array.from({ length: count }, (_, position) => position);

function loadFunction(index: number, position: number, isChanged: boolean) {
  const name = `load${index}Part${position}`;
  const parameters = `store: Store, key: string${isChanged ? ', limit = 100' : ''}`;
  return [
    `export async function ${name}(${parameters}): Promise<number> {`,
    `  const rows = await store.read(key${isChanged ? ', limit' : ''});`,
    ...(isChanged ? [`  if (rows.length === 0) throw new Error('nothing under ' + key);`] : []),
    '  let total = 0;',
    '  for (const row of rows) {',
    '    if (row.isHidden) continue;',
    `    total += weigh${index}Row(row);`,
    '  }',
    '  store.touch(key);',
    '  return total;',
    '}',
  ];
}

function moduleFile(index: number, functions: number, isChanged: boolean) {
  const bodies = positions(functions).flatMap((each) => loadFunction(index, each, isChanged));
  return [`import { weigh${index}Row } from './report${index}.js';`, ...bodies, ''].join('\n');
}

/** Calls every function of its module, and defines one that they all call. */
function reportFile(index: number, functions: number) {
  return [
    `import * as module${index} from './module${index}.js';`,
    `export function weigh${index}Row(row: Row): number {`,
    '  return row.size * row.count;',
    '}',
    ...positions(functions).flatMap((position) => [
      `export async function report${index}Part${position}(store: Store): Promise<string> {`,
      `  return String(await module${index}.load${index}Part${position}(store, 'daily'));`,
      '}',
    ]),
    '',
  ].join('\n');
}

export const pathOf = (index: number, name = 'module') =>
  `src/area${Math.floor(index / 25)}/${name}${index}.ts`;

/** Branch `change` alters so many lines of TypeScript functions whose callers stay as they are. */
export function syntheticChange(files: number, lines: number) {
  const upTo = (index: number) => Math.floor((lines * index) / files / CHANGED_LINES);
  const [before, after]: Files[] = [{ 'README.md': '# Sample\n' }, {}];
  for (const index of positions(files)) {
    const functions = upTo(index + 1) - upTo(index);
    before[pathOf(index)] = moduleFile(index, functions, false);
    before[pathOf(index, 'report')] = reportFile(index, functions);
    after[pathOf(index)] = moduleFile(index, functions, true);
  }
  const repository = new TestRepository(before);
  repository.switchTo('change').commit(after);
  return repository;
}

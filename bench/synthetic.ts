import { TestRepository } from '../test/support/repository.js';

function sourceFile(index: number, lines: number, version: number) {
  const functions = Array.from({ length: Math.ceil(lines / 6) }, (_, position) => [
    `export async function load${index}x${position}(store: Store, key: string): Promise<number> {`,
    `  const rows = await store.read(key, ${version});`,
    `  if (rows.length === 0) throw new Error('nothing under ' + key);`,
    `  const other = await load${Math.max(0, index - 1)}x${position}(store, key + '/${version}');`,
    `  return rows.reduce((sum, row) => sum + row.size, other) * ${version};`,
    '}',
  ]);
  return `${functions.flat().slice(0, lines).join('\n')}\n`;
}

export const pathOf = (index: number) => `src/area${Math.floor(index / 25)}/module${index}.ts`;

/** Branch `change` adds TypeScript modules that call one another, with so many lines in all. */
export function syntheticChange(files: number, lines: number) {
  const repository = new TestRepository({ 'README.md': '# Sample\n' });
  const linesOf = (index: number) =>
    Math.floor((lines * (index + 1)) / files) - Math.floor((lines * index) / files);
  const modules = Array.from({ length: files }, (_, index) => [
    pathOf(index),
    sourceFile(index, linesOf(index), 2),
  ]);
  repository.switchTo('change').commit(Object.fromEntries(modules));
  return repository;
}

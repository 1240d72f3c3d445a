import { expect, test } from '@jest/globals';
import { readAttributes } from '../../src/git/attributes.js';
import { readStandards } from '../../src/config/standards.js';
import { TestRepository } from '../support/repository.js';
import { readTarget } from './reading.js';

const treeOf = async ({ path }: TestRepository) => (await readTarget(path)).headTree;

test('attributes apply to the paths that git applies them to', async () => {
  const patterns = [
    'docs',
    'out/',
    'top/*',
    'deep/**',
    '*.{c,h}',
    '/root.js',
    '(a)/*',
    '"s p/*"',
    '[!a].py',
  ];
  const repository = new TestRepository({
    '.gitattributes': patterns.map((pattern) => `${pattern} linguist-generated\n`).join(''),
    'deep/.gitattributes': 'own.js -linguist-generated\nplain.js !linguist-generated\n',
  });
  const paths = [
    ...['docs/a', 'out/a', 'top/a', 'top/b/a', 'deep/b/a', 'deep/own.js', 'deep/plain.js', 'a.c'],
    ...['root.js', 'b/root.js', '(a)/b', 's p/a', 'a.py', 'b.py'],
  ];
  const attributes = await readAttributes(await treeOf(repository));
  const words = { true: 'set', false: 'unset', undefined: 'unspecified' };
  const ours = paths.map(
    (path) =>
      `${path}: linguist-generated: ${words[`${attributes.isSet(path, 'linguist-generated')}`]}`,
  );
  expect(ours.join('\n')).toBe(repository.git('check-attr', 'linguist-generated', '--', ...paths));
});

test('attributes and standards are read however they were saved', async () => {
  const repository = new TestRepository({
    '.gitattributes': '\uFEFF# Made by tools\rmade/* linguist-generated\r',
    'AGENTS.md': Buffer.from('Don\x92t round \x80.\r\n', 'latin1'),
    'src/CLAUDE.md': Buffer.from('\uFEFFOne\r\nTwo\r\n', 'utf16le'),
  });
  const tree = await treeOf(repository);
  expect((await readAttributes(tree)).isSet('made/a.js', 'linguist-generated')).toBe(true);
  const standards = await readStandards(tree, ['src/a.js']);
  expect(standards.map(({ text }) => text)).toEqual(['One\nTwo', 'Don’t round €.']);
});

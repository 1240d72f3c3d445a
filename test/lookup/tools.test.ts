import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { SecretMasker } from '../../src/code/secret-masker.js';
import { maskTree } from '../../src/diff/mask-change.js';
import { Git } from '../../src/git/git.js';
import { GitTree } from '../../src/git/tree.js';
import type { Tool } from '../../src/model/question.js';
import { repositoryTools } from '../../src/lookup/tools.js';
import { bodyOf, githubToken, privateKey } from '../rules/fake-secrets.js';
import { CLEAN_ENVIRONMENT, temporaryFolder, TestRepository } from '../support/repository.js';
import { lines } from '../support/review.js';
import { caller, discount, steps } from './scenes.js';

const [TOKEN, KEY] = [githubToken('tools'), privateKey('tools')];
let tools: Tool[];
let outside: string;

beforeAll(() => {
  const repository = new TestRepository();
  outside = join(temporaryFolder(), 'outside.txt');
  writeFileSync(outside, 'private words\n');
  symlinkSync(outside, join(repository.path, 'link.txt'));
  const head = repository.commit({
    'src/discount.ts': discount(),
    'src/checkout.ts': caller('checkoutCart'),
    'src/long.ts': lines(...steps(1, 500)),
    'src/wide.txt': lines(...steps(1, 100).map((step) => step.repeat(100))),
    'keys.txt': lines(`token ${TOKEN}`, ...KEY),
    'a/flood.txt': lines(`flood ${'x '.repeat(5000)}`).repeat(450),
    'vendor/lib.js': 'function foreignName() {}\n',
    'web/bundle.js': `${'a();'.repeat(300)}foreignName();\n`,
    'web/client.js': '// @generated\nforeignName();\n',
    'web/own.js': 'foreignName();\n',
    'z/late.txt': 'flood\n',
    ...Object.fromEntries(steps(1, 160).map((_, index) => [`many/${index}.txt`, 'text\n'])),
  });
  repository.write({ 'untracked.txt': 'private words\n' });
  const tree = new GitTree(new Git(repository.path, CLEAN_ENVIRONMENT), head);
  tools = repositoryTools(maskTree(tree, new SecretMasker()));
});

function use(name: string, input: unknown): Promise<string> {
  const tool = tools.find((each) => each.name === name)!;
  return tool.run(tool.input.parse(input));
}

test('read_file numbers a range, and says where it cut', async () => {
  const read = (input: object) => use('read_file', { path: './src/long.ts', ...input });
  expect(await read({ from: 7, to: 8 })).toContain('>\n7   step(7);\n8   step(8);\n<');
  expect(await read({ from: null })).toMatch(
    /200 {3}step\(200\);\n.*\n\[Cut: read on from line 201/,
  );
  expect(await read({ from: 900 })).toContain('the file has 500 lines');
  const wide = await read({ path: 'src/wide.txt' });
  expect(wide).toMatch(/\[line cut\].*\[Cut: read on from line \d\d\./s);
  expect(wide.length).toBeLessThan(12_500);
});

test('a wrong path is answered with the right one', async () => {
  expect(await use('read_file', { path: 'discount.ts' })).toContain(
    'Did you mean src/discount.ts?',
  );
  expect(await use('read_file', { path: 'src/chekout.ts' })).toContain(
    'Did you mean src/checkout.ts?',
  );
  expect(await use('read_file', { path: 'src/' })).toContain('use list_files');
  expect(await use('search', { text: 'step', path: 'lib' })).toContain('Nothing was searched.');
});

test('nothing outside the commit is read, and no link is followed', async () => {
  for (const path of [outside, '../outside.txt', 'untracked.txt', '.git/config', ':(top)src']) {
    expect(await use('read_file', { path })).toContain('There is no');
    expect(await use('list_files', { path })).toContain('There is no');
    expect(await use('search', { text: 'private', path })).toContain('Nothing was searched.');
  }
  expect(await use('read_file', { path: 'link.txt' })).toContain('it is a link');
  expect(await use('search', { text: 'private words' })).toMatch(/^No matches/);
});

test('search is literal, keeps to a folder or glob, and says what it left out', async () => {
  expect(await use('search', { text: 'cart.sum', path: 'src' })).toContain(
    '2 export function checkoutCart(cart) {\nsrc/checkout.ts:3   return applyDiscount(cart.sum);\n4 }',
  );
  expect(await use('search', { text: 'cart.*' })).toMatch(/^No matches/);
  const capped = await use('search', { text: 'step(', path: '*.ts' });
  expect(capped).toMatch(/discount\.ts.*long\.ts.*\[Cut: \d+ more matches/s);
  expect(capped).not.toContain('wide.txt');
  expect(() => use('search', { text: 'two\nlines' })).toThrow('one line');
});

test('generated, minified and vendored files are searched only when asked for', async () => {
  const filesFound = async (path?: string) =>
    (await use('search', { text: 'foreignName', path })).match(/^\S+(?=:\d)|^\[Left out: \d/gm);
  expect(await filesFound()).toEqual(['web/own.js', '[Left out: 3']);
  for (const path of ['vendor/lib.js', 'web/bundle.js', 'web/client.js'])
    expect(await filesFound(path)).toEqual([path]);
  expect(await use('find_symbol', { name: 'foreignName' })).toContain('vendor/lib.js: function');
});

test('an incomplete search never reads as no matches', async () => {
  const result = await use('search', { text: 'flood', path: '**/late.txt' });
  expect(result).toMatch(/^\[Incomplete/);
  expect(await use('search', { text: 'flood', path: 'z' })).toContain('z/late.txt:1 flood');
});

test('find_symbol gives the definition, then the uses', async () => {
  const [definition, uses] = (await use('find_symbol', { name: 'shop.applyDiscount()' })).split(
    'Elsewhere',
  );
  expect(definition).toMatch(/src\/discount.ts: function, lines 2 to 10\n.*\n9 {3}return price;/s);
  expect(uses).toContain('src/checkout.ts:3   return applyDiscount(cart.sum);\n4 }');
  expect(await use('find_symbol', { name: 'applyDisc' })).toMatch(/^No matches/);
});

test('list_files folds a long list into folders, and says where it cut', async () => {
  expect(await use('list_files', {})).toContain('\nmany/ (160 files)\nsrc/ (4 files)\n');
  expect(await use('list_files', { path: 'src/*.txt' })).toContain('>\nsrc/wide.txt\n<');
  expect(await use('list_files', { path: 'many' })).toContain('[Cut: 10 more.');
});

test('a secret can be neither read nor spelled out by searching', async () => {
  const file = await use('read_file', { path: 'keys.txt' });
  expect(file).toContain('1 token [masked-secret]');
  expect(await use('search', { text: 'token' })).toContain('keys.txt:1 token [masked-secret]');
  for (const secret of [TOKEN, ...bodyOf(KEY).slice(0, 2)]) {
    expect(file).not.toContain(secret);
    expect(await use('search', { text: secret.slice(0, 12) })).toMatch(/^No matches/);
  }
});

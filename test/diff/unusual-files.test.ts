import { chmodSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { readDiffFile } from '../../src/diff/read-diff-file.js';
import { temporaryFolder, TestRepository } from '../support/repository.js';
import { byPath, editsOf, numberedLines, readTarget } from './reading.js';

const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');

test('each encoding and line end gives the right text and line numbers', async () => {
  const versionWith = (word: string) => ({
    'binary.bin': Buffer.from(`\x01\0\0${word}`),
    'crlf.js': `a\r\nb\r\n${word}\r\n`,
    'latin.js': Buffer.from(`a\n${word}\n`, 'latin1'),
    'nul.js': `// \0\n${word}\n`,
    'unended.js': `a\n${word}`,
    'wide.ps1': utf16(`a\r\n${word}\r\nc\r\n`),
  });
  const repository = new TestRepository(versionWith('tea'));
  repository.commit(versionWith('café'));
  const { files, headTree } = await readTarget(repository.path);
  const onSecondLine = ['-2 tea', '+2 café'];
  expect(byPath(files, editsOf)).toEqual({
    'binary.bin': [],
    'crlf.js': ['-3 tea', '+3 café'],
    'latin.js': onSecondLine,
    'nul.js': onSecondLine,
    'unended.js': onSecondLine,
    'wide.ps1': onSecondLine,
  });
  expect(files[0]?.kind).toBe('binary');
  expect([...(await headTree.read(['binary.bin', 'latin.js']))]).toEqual([
    ['latin.js', 'a\ncafé\n'],
  ]);
});

test('odd paths keep their true names, through git and through a diff file', async () => {
  const names = ['--help.js', 'a b/c d.js', 'say "hi".js', 'tab\there.js', '日本語.js'];
  const repository = new TestRepository({});
  repository.commit(Object.fromEntries(names.map((name) => [name, `${name}\n`])));
  const { files, headTree } = await readTarget(repository.path);
  expect(files.map(({ path }) => path)).toEqual(names);
  expect([...(await headTree.read(names)).keys()]).toEqual(names);
  for (const prefix of ['--src-prefix=a/', '--no-prefix']) {
    const diff = repository.git('diff', prefix, 'HEAD~');
    expect(readDiffFile(diff, 'change.diff').files).toEqual(files);
  }
});

// Other systems refuse a name that is not valid Unicode.
(process.platform === 'linux' ? test : test.skip)('a Latin-1 name spoils no other', async () => {
  const repository = new TestRepository({});
  writeFileSync(
    Buffer.concat([Buffer.from(repository.path), Buffer.from('/é.js', 'latin1')]),
    'a\n',
  );
  repository.commit({ 'ü.js': 'b\n' });
  const { files, headTree } = await readTarget(repository.path);
  const texts = await headTree.read(files.map(({ path }) => path));
  expect(Object.fromEntries(texts)).toEqual({ 'é.js': 'a\n', 'ü.js': 'b\n' });
});

test('renames, deletions, modes, links and submodules are understood', async () => {
  const outside = join(temporaryFolder(), 'private.txt');
  writeFileSync(outside, 'private\n');
  const moved = numberedLines(10);
  const repository = new TestRepository({
    'old/a.js': moved,
    'gone.js': 'x\n',
    'run.sh': 'y\n',
    link: 'z\n',
  });
  repository.write({ 'old/a.js': null, 'new/a.js': moved, 'gone.js': null, link: null, empty: '' });
  chmodSync(join(repository.path, 'run.sh'), 0o755);
  symlinkSync(outside, join(repository.path, 'link'));
  repository.git('add', '--all');
  repository.git('update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},module`);

  const { files, headTree } = await readTarget(repository.path, '--staged');
  expect(files).toMatchObject([
    { path: 'empty', status: 'added', hunks: [] },
    { path: 'gone.js', status: 'deleted', deletions: 1 },
    { path: 'link', kind: 'symlink', additions: 1, deletions: 1 },
    { path: 'module', kind: 'submodule' },
    { path: 'new/a.js', oldPath: 'old/a.js', status: 'renamed', hunks: [] },
    { path: 'run.sh', modeChange: { from: '100644', to: '100755' } },
  ]);
  expect((await headTree.read(['link', outside, '../private.txt'])).size).toBe(0);

  const identities = (list: typeof files) =>
    byPath(list, ({ oldPath, status, kind }) => [oldPath, status, kind]);
  for (const prefix of ['--src-prefix=a/', '--no-prefix']) {
    const diff = repository.git('diff', '--cached', prefix);
    expect(identities(readDiffFile(diff, 'change.diff').files)).toEqual(identities(files));
  }
});

test('an edited file that moved keeps its folders in a diff without prefixes', () => {
  const repository = new TestRepository({ 'old/a.js': numberedLines(9) });
  repository.commit({ 'old/a.js': null, 'new/é.js': numberedLines(10) });
  const { files } = readDiffFile(repository.git('diff', '--no-prefix', 'HEAD~'), 'change.diff');
  expect(files).toMatchObject([{ oldPath: 'old/a.js', path: 'new/é.js', additions: 1 }]);
});

import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { Git } from '../../src/git/git.js';
import { GitTree } from '../../src/git/tree.js';
import type { Room } from '../../src/git/tree-copy.js';
import { encodeAs } from '../../src/support/decode-text.js';
import { CLEAN_ENVIRONMENT, TestRepository, type Files } from '../support/repository.js';

const AMPLE = 2 ** 26;
const PICTURE = Buffer.from('\x89PNG\0\0\0\x01\x02\x03 total', 'latin1');

const roomOf = (bytes: number) => ({ bytes, idleMilliseconds: 60_000 });

function commitOf(files: Files) {
  const repository = new TestRepository();
  symlinkSync('total', join(repository.path, 'link'));
  const head = repository.commit(files);
  const git = new Git(repository.path, CLEAN_ENVIRONMENT);
  return (room: Room) => new GitTree(git, head, room);
}

/** The same commit in memory, and with no room so that git searches it. */
async function bothWays(files: Files) {
  const open = commitOf(files);
  const room = roomOf(AMPLE);
  const inMemory = open(room);
  await inMemory.search({ terms: ['anything'] });
  expect(room.bytes).toBeLessThan(AMPLE);
  return [inMemory, open(roomOf(0))];
}

test('memory and git find the same, in every encoding', async () => {
  const words = ['total', 'Total', 'sum', 'sum-up', 'a.b', 'e', '_', 'сумма', 'été', 'ÉTÉ', '合計'];
  const pieces = fc.constantFrom(...words, ' ', ' ', '\n', '\r\n', '\t', '(', '-');
  const texts = fc.sample(fc.array(pieces, { minLength: 20, maxLength: 60 }), {
    seed: 1,
    numRuns: 48,
  });
  const forms = [
    (text: string) => text,
    (text: string) => `\uFEFF${text}`,
    (text: string) => `// \0\n${text}`,
    (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    (text: string) => encodeAs(text, 'windows-1251'),
    (text: string) => encodeAs(text, 'windows-1252'),
    (text: string) => encodeAs(text, 'shift_jis'),
  ];
  const files = texts.map((text, index) => [
    `${['', 'src/', 'src/é '][index % 3]}${index}.${['ts', 'TS', 'py', 'ipynb', 'md'][index % 5]}`,
    forms[index % forms.length](text.join('')),
  ]);
  const [inMemory, byGit] = await bothWays({
    ...Object.fromEntries(files),
    'a.png': PICTURE,
    empty: '',
  });
  const queries = fc.record({
    terms: fc.array(fc.constantFrom(...words, 'l s', 'otal('), { minLength: 1, maxLength: 14 }),
    wholeWords: fc.boolean(),
    ignoreCase: fc.boolean(),
    within: fc.constantFrom([], [], ['*.ts', '*.py'], [':(icase)*.ts'], [':(top,literal)src']),
  });

  let hits = 0;
  for (const query of fc.sample(queries, { seed: 1, numRuns: 60 })) {
    const found = await inMemory.search(query);
    expect({ query, found }).toEqual({ query, found: await byGit.search(query) });
    hits += found.hits.length;
  }

  expect(hits).toBeGreaterThan(1000);
  const paths = await byGit.paths();
  expect(await inMemory.read(paths)).toEqual(await byGit.read(paths));
});

test('both cut a flood at the same line, and look past the outputs of notebooks', async () => {
  const flood = `${'total '.repeat(50)}\n`.repeat(15_000);
  const outputs = [{ text: [flood] }];
  const [inMemory, byGit] = await bothWays({
    'a.ipynb': JSON.stringify({ cells: [{ source: ['total'], outputs }] }),
    'a.png': PICTURE,
    'b.txt': flood,
    'c.txt': 'total',
  });

  const [one, other] = await Promise.all(
    [inMemory, byGit].map((tree) => tree.search({ terms: ['total'] })),
  );

  expect([one.isComplete, one.hits[0].path, one.hits.at(-1)!.path]).toEqual([
    false,
    'a.ipynb',
    'b.txt',
  ]);
  expect(JSON.stringify(one) === JSON.stringify(other)).toBe(true);
});

test('pictures that match by chance hide no file in UTF-16', async () => {
  const pictures = Array.from({ length: 201 }, (_, index) => [`${index}.png`, PICTURE]);
  const wide = Buffer.from('\uFEFFtotal', 'utf16le');

  for (const tree of await bothWays({ ...Object.fromEntries(pictures), 'z.ps1': wide })) {
    expect(await tree.search({ terms: ['total'] })).toEqual({
      hits: [{ path: 'z.ps1', line: 1, text: 'total' }],
      isComplete: true,
    });
  }
});

test('trees share one room, and take none for narrow searches', async () => {
  const open = commitOf({ 'a.txt': `total\n${'filler\n'.repeat(10_000)}` });
  const room = roomOf(100_000);
  const [first, second] = [open(room), open(room)];

  const found = await first.search({ terms: ['total'], within: ['*.txt'] });
  expect([found.hits.length, room.bytes]).toEqual([1, 100_000]);

  expect(await first.search({ terms: ['total'] })).toEqual(found);
  const left = room.bytes;
  expect(left).toBeLessThan(30_000);
  expect(await second.search({ terms: ['total'] })).toEqual(found);
  expect(room.bytes).toBe(left);
});

test('an idle copy gives its room back, and is made again for the next search', async () => {
  const room = { bytes: AMPLE, idleMilliseconds: 1 };
  const tree = commitOf({ 'a.txt': 'total' })(room);

  for (const turn of [1, 2]) {
    const { hits } = await tree.search({ terms: ['total', `turn ${turn}`] });
    expect([turn, hits.length, room.bytes < AMPLE]).toEqual([turn, 1, true]);
    while (room.bytes < AMPLE) await sleep(1);
  }
});

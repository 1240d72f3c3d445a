import { expect, test } from '@jest/globals';
import { reviewBy } from '../review/scenes.js';
import { bodyOf, privateKey } from '../rules/fake-secrets.js';
import type { Files } from '../support/repository.js';
import { lines } from '../support/review.js';
import { contextIn, diffIn, discount, steps } from './scenes.js';

async function diffOf(base: Files, head: Files) {
  const { panelRequests } = await reviewBy({ correctness: [] }, { base, head });
  expect(panelRequests.map(contextIn)).toEqual(['']);
  return diffIn(panelRequests[0]);
}

const numbered = (from: number, to: number) =>
  steps(from, to).map((step, index) => `${from + index} ${step}`);

test('a changed function reads in one piece, with no line twice', async () => {
  expect(await diffOf({ 'a.ts': discount() }, { 'a.ts': discount('return 0;') })).toBe(
    [
      '## a.ts (modified)',
      '2 export function applyDiscount(price) {',
      ...numbered(3, 8),
      '-  return price;',
      '9+  return 0;',
      '10 }',
    ].join('\n'),
  );
});

test.each([
  ['a.ts', "app.get('/', () => {", '});'],
  ['a.kt', 'fun pay() {', '}'],
])('so does a block without a name or a grammar, in %s', async (path, opening, closing) => {
  const body = (middle: string) =>
    lines(opening, ...steps(2, 20), `  ${middle}`, ...steps(22, 40), closing, 'unrelated()');
  const diff = await diffOf({ [path]: body('before()') }, { [path]: body('after()') });
  expect(diff).toMatch(/^## .*\n1 [^…]*\n41 \}\)?;?$/);
});

test('a huge function gives its signature and whole statements near the change', async () => {
  const guard = ['  if (late) {', ...steps(205, 214).map((step) => `  ${step}`), '  }'];
  const body = (middle: string) =>
    lines(
      'function huge() {',
      ...steps(2, 199),
      middle,
      ...steps(201, 203),
      ...guard,
      ...steps(216, 400),
      '}',
    );
  const diff = await diffOf({ 'a.ts': body('  before();') }, { 'a.ts': body('  after();') });
  expect(diff).toContain('1 function huge() {\n…\n194   step(194);');
  expect(diff).toMatch(/\n215 {3}\}$/);
});

test('imports are shown where no compiler would miss one', async () => {
  const body = (last: string) =>
    lines('import os', ...Array(20).fill('# filler'), 'def run():', `  return ${last}`);
  expect(await diffOf({ 'a.py': body('1') }, { 'a.py': body('sys.argv') })).toContain(
    '1 import os',
  );
});

test('the lines that widen a diff are masked', async () => {
  const key = privateKey('widened');
  const body = (last: string) =>
    lines('function pay() {', '  use(`', ...key, '`);', ...steps(1, 5), last, '}');
  const diff = await diffOf({ 'a.ts': body('  before();') }, { 'a.ts': body('  after();') });
  expect(diff).toContain('[masked-secret]');
  for (const secret of bodyOf(key)) expect(diff).not.toContain(secret);
});

import { expect, test } from '@jest/globals';
import { division, FILE, reviewBy } from '../review/scenes.js';
import type { Files } from '../support/repository.js';
import { lines, review } from '../support/review.js';
import { hitsIn } from './hits.js';

const [OPEN, MIDDLE, CLOSE] = ['<'.repeat(7), '='.repeat(7), '>'.repeat(7)];
const CONFLICT = [`${OPEN} HEAD`, 'ours', MIDDLE, 'theirs', `${CLOSE} feature`];
const FENCE = '```';

async function placesIn(head: Files, base: Files = {}): Promise<string[]> {
  const { report } = await review({ base, head });
  return report.findings.map(({ file, line }) => `${file}:${line}`);
}

test('each conflict is one hit, and so is a closing marker that was left behind', async () => {
  const places = await placesIn({
    'a.ts': lines(...CONFLICT, 'between', ...CONFLICT),
    'b.ts': lines('theirs', `${CLOSE} feature`),
    'c.ts': `${CONFLICT.join('\r\n')}\r\n`,
    'yarn.lock': lines(...CONFLICT),
  });
  expect(places).toEqual(['a.ts:1', 'a.ts:7', 'b.ts:2', 'c.ts:1', 'yarn.lock:1']);
});

test('underlines, examples, samples and old or removed markers are no hits', async () => {
  const head = {
    'README.md': lines('Install', MIDDLE, '', FENCE, ...CONFLICT, FENCE),
    'guide.adoc': lines('----', ...CONFLICT, '----'),
    'test/fixtures/merge.txt': lines(...CONFLICT),
    'prompt.py': lines(`${OPEN} SEARCH`, MIDDLE, `${CLOSE} REPLACE`),
    'resolved.ts': lines('ours'),
    'old.ts': lines('added', ...CONFLICT),
  };
  const base = { 'resolved.ts': lines(...CONFLICT), 'old.ts': lines(...CONFLICT) };
  expect(await placesIn(head, base)).toEqual([]);
});

test('a conflict in a document is found in an old code block, and after an edited fence', async () => {
  const block = lines(FENCE, 'run', FENCE);
  const head = {
    'after.md': lines(`${FENCE}sh`, 'run', FENCE, ...CONFLICT),
    'inside.md': lines(FENCE, ...CONFLICT, FENCE),
  };
  const places = await placesIn(head, { 'after.md': block, 'inside.md': block });
  expect(places).toEqual(['after.md:4', 'inside.md:2']);
});

test('a conflict in a string blocks only if the string was there before', async () => {
  const quoting = (...text: string[]): string => lines('const help = `', ...text, '`;');
  const head = { 'new.ts': quoting(...CONFLICT), 'old.ts': quoting(...CONFLICT) };
  expect(await hitsIn(head, { 'old.ts': quoting('ours') })).toEqual(['new.ts:2 P2', 'old.ts:2 P0']);
});

test('a persona can neither repeat nor soften what a rule finds', async () => {
  const echo = division({
    quote: CONFLICT[0],
    title: 'Unresolved merge conflict marker',
    why: 'Keep one side of the conflict and remove the marker lines.',
    severity: 'P3',
    pre_existing: true,
  });
  const head = { [FILE]: lines(...CONFLICT) };
  const { report } = await reviewBy({ correctness: [echo] }, { head });
  expect(report.findings).toMatchObject([{ source: 'rule', severity: 'P0', blocking: true }]);
  expect(report.removed).toMatchObject([{ stage: 'duplicate', reviewer: 'correctness' }]);
});

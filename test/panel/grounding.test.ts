import { describe, expect, test } from '@jest/globals';
import { fitFix } from '../../src/panel/ground/fit-fix.js';
import { locateQuote } from '../../src/panel/ground/locate-quote.js';
import { lines } from '../support/review.js';
import {
  AVERAGE,
  division,
  DIVISION,
  FILE,
  numberedCode,
  reviewBy,
  stagesOf,
} from '../review/scenes.js';

const FILLER = numberedCode('filler', 12);
const EDIT = {
  base: { [FILE]: lines('old(1);', 'flush();', ...FILLER, 'authorise();', 'save(1);', 'flush();') },
  head: { [FILE]: lines('old(1);', 'flush();', ...FILLER, 'save(2);', 'flush();', 'save(2);') },
};

test('an invented path or quote is dropped and counted', async () => {
  const { report } = await reviewBy({
    correctness: [
      division({ file: 'src/missing.ts' }),
      division({ file: '../outside.ts' }),
      division({ quote: 'return total / count;' }),
      division({ quote: ' ' }),
      division({ quote: 'total' }),
    ],
  });
  expect(report).toMatchObject({ status: 'complete', verdict: 'ready', findings: [] });
  expect(stagesOf(report)).toEqual(Array(5).fill('ungrounded'));
});

test('the lines come from the file, whatever the hint and the indentation', async () => {
  const quote = 'return total /  values.length;\n\t}';
  const { report } = await reviewBy({
    correctness: [division({ file: `b/${FILE}`, line: 900, quote, severity: 'High' })],
  });
  expect(report.findings).toMatchObject([
    { file: FILE, line: 4, endLine: 5, quote: `${DIVISION}\n}`, severity: 'P1' },
  ]);
});

test.each([
  ['the copy nearest the hint', 'flush();', 3, { line: 2, side: 'new' }],
  ['the other copy', 'flush();', 14, { line: 16, side: 'new' }],
  ['removed code, on the old side', '-authorise();', 15, { line: 15, side: 'old', fix: null }],
  ['a piece of the diff, on the new side', '-save(1);\n15+save(2);', 15, { line: 15, side: 'new' }],
])('a quote finds %s', async (_, quote, line, expected) => {
  const { report } = await reviewBy({ correctness: [division({ quote, line, fix: 'x' })] }, EDIT);
  expect(report.findings).toMatchObject([expected]);
});

describe('a finding that is called pre-existing', () => {
  const old = (quote: string, line: number): unknown[] => [
    division({ quote, line, severity: 'P0', pre_existing: true }),
  ];

  test('is set apart and never blocks', async () => {
    const { report } = await reviewBy({ correctness: old('old(1);', 1) }, EDIT);
    expect(report).toMatchObject({ verdict: 'ready', gate: { passed: true }, findings: [] });
    expect(report.preExisting).toMatchObject([{ line: 1, blocking: false }]);
  });

  test('is set apart when its code was only indented', async () => {
    const base = { [FILE]: String(AVERAGE[FILE]).replaceAll('  ', '') };
    const { report } = await reviewBy({ correctness: old(DIVISION, 4) }, { base });
    expect(report.preExisting).toHaveLength(1);
  });

  test('blocks when the change writes the line, even as a copy of its neighbour', async () => {
    const scene = {
      base: { [FILE]: lines('run(input);', 'next();') },
      head: { [FILE]: lines('run(input);', 'next();', 'run(input);') },
    };
    const { report } = await reviewBy({ correctness: old('run(input);', 3) }, scene);
    expect(report.findings).toMatchObject([{ line: 3, blocking: true }]);
  });

  test('blocks when another reviewer finds that the change makes it matter', async () => {
    const security = [division({ quote: 'old(1);', severity: 'P0' })];
    const { report } = await reviewBy({ correctness: old('old(1);', 1), security }, EDIT);
    expect(report).toMatchObject({ verdict: 'not-ready', preExisting: [] });
  });
});

test.each([
  ['is kept as written', '  run(a);', '  run(a);', '  run(b);', '  run(b);'],
  ['may delete', '  run(a);', 'run(a);', '', ''],
  ['may unindent', '  run(a);', '  run(a);', 'run(a);', 'run(a);'],
  ['regains its margin', '    run(a)', 'run(a)', 'run(b)', '    run(b)'],
  ['regains it on each line', '  run(a)', 'run(a)', 'check()\nrun(a)', '  check()\n  run(a)'],
  ['regains it though its quote kept it', '  run(a)', '  run(a)', 'run(b)', '  run(b)'],
  ['regains it where both were shifted', '  run(a)', '   run(a)', '   run(b)', '  run(b)'],
  ['regains it around a new block', '  run(a)', 'run(a)', 'if a:\n  run(a)', '  if a:\n    run(a)'],
  ['regains it before a block', '  run(a)', 'run(a)', 'if a:\n    run(a)', '  if a:\n    run(a)'],
  ['regains it on the first line', '  run(a);', 'run(a);', 'b();\n  run(a);', '  b();\n  run(a);'],
  ['is withheld when its margin is unclear', '  <a/>', '<a/>', '<p>\n  <a/>', null],
  ['may only outdent', '  run(a)', '  run(a)', 'run(a)', 'run(a)'],
  ['loses its fence', '  run(a)', '  run(a)', '```py\n  run(b)\n```', '  run(b)'],
  ['is spliced in', '  f(sum / n);', 'sum / n', 'sum / (n || 1)', '  f(sum / (n || 1));'],
  ['may rewrite the line', '  f(sum / n);', 'sum / n', 'f(mean);', '  f(mean);'],
  ['does not double the end', '  if (a = b) {', 'if (a = b)', 'if (a == b) {', '  if (a == b) {'],
  ['never writes a mask', 'open("[masked-secret]", verify=0)', 'verify=0', 'verify=1', null],
])('a fix %s', (_, text, quote, fix, expected) => {
  const matches = locateQuote(quote, [{ number: 1, text }]);
  expect(matches.map((match) => fitFix({ file: 'a.py', quote, fix }, match))).toEqual([expected]);
});

import { describe, expect, test } from '@jest/globals';
import { compareMeaning, haveSameMeaning } from '../../src/findings/same-meaning.js';
import { LINES } from './same-line-defects.js';

describe.each(LINES)('two defects on one line ($language)', ({ quote, defects }) => {
  test.each([quote, ''])('are each recognised in other words, given the code "%s"', (code) => {
    for (const [first, second] of defects) expect(haveSameMeaning(first, second, code)).toBe(true);
  });

  test('stay two', () => {
    const [these = [], those = []] = defects;
    const pairs = these.flatMap((first) => those.map((second) => [first, second] as const));
    expect(pairs.filter((pair) => haveSameMeaning(...pair, quote))).toEqual([]);
    expect(pairs.filter((pair) => compareMeaning(...pair) === 'same')).toEqual([]);
  });
});

test.each([
  ['same', 'The socket is never closed', 'Sockets leak'],
  ['same', 'max_retries is off by one in the loop', 'The loop over maxRetries is off by one'],
  ['same', 'ＪＳＯＮ parsing panics', 'Parsing the JSON crashes'],
  ['same', 'maxRetries', 'maxRetries'],
  ['doubtful', 'maxRetryCount overflows', 'maxRetryCount is misspelled'],
  [
    'different',
    'The leap year date could cause an error',
    'The bold serif font could cause an error',
  ],
  ['different', '', ''],
])('%s: "%s" and "%s"', (likeness, first, second) => {
  expect([compareMeaning(first, second), compareMeaning(second, first)]).toEqual([
    likeness,
    likeness,
  ]);
});

test('plain words count for less once they are seen to be names in the code', () => {
  const texts = [
    'Negative price times quantity overflows the 32-bit column',
    'Price times quantity is logged, exposing customer purchases',
  ] as const;
  expect(haveSameMeaning(...texts)).toBe(true);
  expect(haveSameMeaning(...texts, 'record(price.times(quantity))')).toBe(false);
});

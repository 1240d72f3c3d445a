import { expect, test } from '@jest/globals';
import { costOf } from '../../bench/eval/cost.js';
import { parsePrice } from '../../src/stats/prices.js';
import { scoreFindings, sumScores } from '../../bench/eval/score.js';
import { sumUsage } from '../../src/model/usage.js';
import { claim } from '../findings/claim.js';
import { comment } from './scene.js';

const at = (line: number) => comment({ from_line: line, to_line: line });

test.each([
  ['three lines away', at(7), 1, 1],
  ['four lines away', at(8), 0, 0],
  ['in another file', comment({ path: 'src/other.ts' }), 0, 0],
  ['on the other side', comment({ side: 'left' }), 0, 0],
  ['about something else', comment({ note: 'Huge inputs overflow.' }), 0, 1],
])('a comment %s', (_, labelled, byMeaning, byLocation) => {
  const { score } = scoreFindings([claim()], [labelled]);
  expect([score.byMeaning.matched, score.byLocation.matched]).toEqual([byMeaning, byLocation]);
});

test('a comment is matched once, and a finding too', () => {
  expect(scoreFindings([claim(), claim()], [at(4)]).score.byMeaning).toMatchObject({
    precision: 0.5,
    recall: 1,
    f1: 2 / 3,
  });
  expect(scoreFindings([claim()], [at(4), at(5)]).score.byMeaning.recall).toBe(0.5);
});

test('a finding that fits two comments leaves the one that another needs', () => {
  const { score } = scoreFindings([claim({ line: 4 }), claim({ line: 1 })], [at(2), at(7)]);
  expect(score.byMeaning.matched).toBe(2);
});

test('a rejected comment is counted apart, and only after the valid ones', () => {
  const rejected = comment({ label: 'rejected' });
  expect(scoreFindings([claim()], [rejected]).score.byMeaning).toMatchObject({
    rejectedHits: 1,
    precision: 0,
    recall: null,
  });
  expect(scoreFindings([claim()], [rejected, at(4)]).score.byMeaning.rejectedHits).toBe(0);
});

test('the overall figures come from summed counts', () => {
  const scores = [scoreFindings([claim()], [at(4)]), scoreFindings([], [at(1), at(2), at(3)])];
  expect(sumScores(scores.map(({ score }) => score)).byMeaning).toMatchObject({
    precision: 1,
    recall: 0.25,
  });
});

test('money needs a price for every model', () => {
  const tokens = { inputTokens: 3e6, cachedInputTokens: 2e6, outputTokens: 1e6 };
  const call = { role: 'review', persona: '', milliseconds: 0, outcome: '', ...tokens } as const;
  const usage = sumUsage(['a:large', 'a:small'].map((model) => ({ ...call, model })));
  const money = (...prices: string[]) => costOf(usage, prices.map(parsePrice)).money;
  expect([money(), money('a:small=1,0,1'), money('4,0.5,10', 'a:small=1,0,1')]).toEqual([
    null,
    null,
    17,
  ]);
});

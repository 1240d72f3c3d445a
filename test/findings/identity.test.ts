import { expect, test } from '@jest/globals';
import type { Claim } from '../../src/findings/finding.js';
import { assignIds, digestQuote, type KnownFinding } from '../../src/findings/identity.js';
import { claim } from './claim.js';

const REWORDED = { title: 'Empty list gives NaN', why: 'The divisor is zero for an empty list.' };
const OTHER = { title: 'Sum overflows', why: 'Huge inputs exceed safe integers.' };

function idsOf(claims: Claim[], known: KnownFinding[] = []): (string | undefined)[] {
  const ids = assignIds(claims, known);
  return claims.map((one) => ids.get(one));
}

function knownAs(id: string, finding: Claim): KnownFinding {
  return { ...finding, id, quoteDigest: digestQuote(finding.quote) };
}

test('a new id survives a move, a new indentation and new words', () => {
  const later = claim({ ...REWORDED, line: 80, quote: '\treturn total / values.length;' });
  expect(idsOf([later])).toEqual(idsOf([claim()]));
  expect(idsOf([claim({ file: 'src/mean.ts' })])).not.toEqual(idsOf([claim()]));
});

test('ids are distinct even for one quote, and none looks like a commit or a number', () => {
  const ids = idsOf(Array.from({ length: 500 }, (_, line) => claim({ line })));
  expect(new Set(ids).size).toBe(500);
  for (const id of ids) expect(id).toMatch(/^[g-z][a-z2-9]{5}$/);
});

test.each([
  ['moved and reworded', { ...REWORDED, line: 80 }],
  ['edited in place', { ...REWORDED, line: 5, quote: 'return sum / values.length;' }],
])('a known finding keeps its id when %s', (_, fields) => {
  expect(idsOf([claim(fields)], [knownAs('known', claim())])).toEqual(['known']);
});

test("another defect on the same line does not inherit a known finding's id", () => {
  const [id = ''] = idsOf([claim()]);
  expect(idsOf([claim(OTHER)], [knownAs(id, claim())])).not.toEqual([id]);
});

test('two defects on one line keep their ids when their order changes', () => {
  const known = [knownAs('first', claim()), knownAs('second', claim(OTHER))];
  expect(idsOf([claim(OTHER), claim()], known)).toEqual(['second', 'first']);
});

test('copies of one defect keep their ids when all of them move down', () => {
  const known = [knownAs('upper', claim({ line: 10 })), knownAs('lower', claim({ line: 20 }))];
  expect(idsOf([claim({ line: 19 }), claim({ line: 29 })], known)).toEqual(['upper', 'lower']);
});

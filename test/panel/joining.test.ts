import { expect, test } from '@jest/globals';
import { panel } from '../support/panel-script.js';
import { lines, review } from '../support/review.js';
import { AVERAGE, division, FILE, numberedCode } from '../review/scenes.js';

const REWORDED = {
  title: 'Average of nothing is NaN',
  why: 'A report without entries prints NaN in its footer, as the length is zero and the page looks garbled.',
};
const OVERFLOW = { title: 'Sum overflows', why: 'Huge inputs exceed safe integers.' };
const TOO_SHORT = {
  title: 'The request timeout is too short',
  why: 'Slow uploads hit the timeout.',
};
const TOO_LONG = {
  title: 'The request timeout is too long',
  why: 'Slow uploads hold a worker until the timeout.',
};

const verdict = (relation: string, pair = 1) => ({ json: { pairs: [{ pair, relation }] } });

async function join(
  correctness: unknown[],
  security: unknown[],
  joining: any = verdict('same'),
  head = AVERAGE,
) {
  const script = panel({ correctness, security, joining });
  const { report, requests } = await review({
    head,
    script,
    options: { only: ['correctness', 'security'] },
  });
  return { report, asked: requests.filter(({ schemaName }) => schemaName === 'joining') };
}

test('the model joins a doubtful pair, in one call of the triage role', async () => {
  const { report, asked } = await join([division()], [division(REWORDED)]);
  expect(report.findings).toMatchObject([{ confidence: 1, evidence: [expect.anything()] }]);
  expect(asked.map(({ text }) => text)).toEqual([expect.stringContaining(REWORDED.why)]);
  expect(report.usage.calls).toContainEqual(
    expect.objectContaining({ role: 'triage', persona: 'joining' }),
  );
});

test.each([
  ['is down', { status: 400 }],
  ['is unreadable', { text: 'They look alike.' }],
  ['answers about a pair that does not exist', verdict('same', 0)],
])('the words decide, and the review is complete, when the model %s', async (_, reply) => {
  const { report, asked } = await join([division()], [division(REWORDED)], reply);
  expect(asked).not.toEqual([]);
  expect([report.findings.length, report.status]).toEqual([2, 'complete']);
});

test.each([
  ['plainly the same', [division()], [division({ title: 'An empty list divides by zero' })]],
  ['plainly different', [division()], [division(OVERFLOW)]],
  ['from one reply', [division(), division(REWORDED)], []],
  [
    'both mere guesses',
    [division({ confidence: 0.3 })],
    [division({ ...REWORDED, confidence: 0.3 })],
  ],
])('nothing is asked about findings that are %s', async (_, first, second) => {
  expect((await join(first, second)).asked).toEqual([]);
});

test('a guess that the model finds corroborated is kept', async () => {
  const { report } = await join([division()], [division({ ...REWORDED, confidence: 0.4 })]);
  expect(report.findings).toMatchObject([{ reviewers: ['correctness', 'security'] }]);
});

test('opposite advice in alike words becomes a trade-off, not an agreement', async () => {
  const { report } = await join([division(TOO_SHORT)], [division(TOO_LONG)], verdict('opposite'));
  expect(report.findings).toMatchObject([
    { title: expect.stringMatching(/^Trade-off.*too long.*too short/), confidence: 0.9 },
  ]);
});

test('the model can part what the words would join', async () => {
  const { report } = await join([division(TOO_SHORT)], [division(TOO_LONG)], verdict('different'));
  expect(report.findings).toHaveLength(2);
});

test('rival fixes for one line are asked about, whatever the words', async () => {
  const { asked } = await join(
    [division({ fix: '  return 0;' })],
    [division({ ...OVERFLOW, fix: '' })],
  );
  expect(asked[0]?.text).toContain('(delete the code)');
});

test('the pairs are capped, and the most severe come first', async () => {
  const rows = numberedCode('row', 150);
  const spread = (fields: object) =>
    Array.from({ length: 30 }, (_, index) =>
      division({
        ...fields,
        line: index * 5 + 1,
        quote: rows[index * 5],
        severity: index === 29 ? 'P2' : 'P3',
      }),
    );
  const { report, asked } = await join(spread({}), spread(REWORDED), verdict('same'), {
    [FILE]: lines(...rows),
  });
  expect(asked.map(({ text }) => text.match(/^Pair \d+/gm)?.length)).toEqual([24]);
  expect(report.findings.filter(({ reviewers }) => reviewers.length > 1)).toMatchObject([
    { line: 146 },
  ]);
});

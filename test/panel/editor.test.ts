import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { AVERAGE, division, FILE, numberedCode } from '../review/scenes.js';
import { modelFinding, panel } from '../support/panel-script.js';
import { lines, review } from '../support/review.js';
import type { ScriptedRequest } from '../support/scripted-model.js';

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
const CALL = 'export const footer = String(average(entries));';
const CALLER = modelFinding({
  file: 'src/footer.ts',
  quote: CALL,
  title: 'The footer prints NaN',
  why: 'With no entries the page shows NaN.',
  severity: 'P0',
  fix: 'export const footer = "";',
});
const head = { ...AVERAGE, 'src/footer.ts': lines(CALL) };
const WORDS = { title: 'An empty list has no average', why: 'It gives NaN. Return zero.' };

/** An editor that groups the findings with these titles, in this order. */
function grouping(titles: string[], fields = {}) {
  return ({ text }: ScriptedRequest) => {
    const findings = titles.map((title) =>
      Number(new RegExp(`## (\\d+).*${title}`).exec(text)?.[1]),
    );
    return { json: { groups: [{ findings, ...WORDS, ...fields }] } };
  };
}
const BOTH = grouping(['Division by zero', 'The footer prints']);

async function edit(opinions: Parameters<typeof panel>[0], scene = {}) {
  const options = { only: ['correctness', 'security'] };
  const { report, requests } = await review({ head, script: panel(opinions), options, ...scene });
  const asked = (name: string) => requests.filter(({ schemaName }) => schemaName === name);
  return { report, edits: asked('edit'), verdicts: asked('verdict') };
}

test('a bug and its symptom in a caller are one finding where the cure belongs, verified once', async () => {
  const { report, edits, verdicts } = await edit({
    correctness: [division()],
    security: [CALLER],
    edit: BOTH,
  });
  expect(report.findings).toMatchObject([
    {
      ...WORDS,
      file: FILE,
      severity: 'P0',
      blocking: true,
      reviewers: ['correctness', 'security'],
      places: [{ file: 'src/footer.ts', line: 1, endLine: 1, title: CALLER.title }],
    },
  ]);
  expect(JSON.stringify(report)).not.toMatch(/"cause"|footer = \\"/);
  expect([edits.length, verdicts.length]).toEqual([1, 1]);
  for (const words of [division().why as string, CALLER.why, CALL]) {
    expect(verdicts[0]!.text).toContain(words);
  }
});

test('a wrong join loses nothing: what is not refuted stands in its own words', async () => {
  const verdict = ({ lastText }: ScriptedRequest) => ({
    json: { reason: 'Read.', verdict: lastText.includes(WORDS.title) ? 'refuted' : 'confirmed' },
  });
  const { report } = await edit({
    correctness: [division()],
    security: [CALLER],
    edit: BOTH,
    verdict,
  });
  expect(report.findings).toMatchObject([{ title: CALLER.title, blocking: true }]);
});

test('other words for one line are joined, and keep the fix that one of them has', async () => {
  const fix = '  return values.length === 0 ? 0 : total / values.length;';
  const { report } = await edit({
    correctness: [division()],
    security: [division({ ...REWORDED, fix })],
    edit: grouping(['Division by zero', REWORDED.title]),
  });
  expect(report.findings).toMatchObject([{ ...WORDS, fix, confidence: 1 }]);
  expect(report.findings[0]!.places).toBeUndefined();
});

test.each([
  ['is down', { status: 400 }],
  ['is unreadable', { text: 'They look alike.' }],
  ['names findings that do not exist', { json: { groups: [{ findings: [0, 7], ...WORDS }] } }],
])('the findings stay, and the review is complete, when the editor %s', async (_, reply) => {
  const { report, edits } = await edit({
    correctness: [division()],
    security: [CALLER],
    edit: reply,
  });
  expect(edits).not.toEqual([]);
  expect([report.findings.map(({ title }) => title), report.status]).toEqual([
    [CALLER.title, division().title],
    'complete',
  ]);
});

test.each([
  ['plainly the same', [division()], [division({ title: 'An empty list divides by zero' })]],
  ['mere guesses', [division({ confidence: 0.3 })], [division({ ...OVERFLOW, confidence: 0.3 })]],
])('nothing is asked about findings that are %s', async (_, correctness, security) => {
  expect((await edit({ correctness, security })).edits).toEqual([]);
});

test('two defects on one line stay two, however alike their words', async () => {
  const { report } = await edit({
    correctness: [division(TOO_SHORT)],
    security: [division(TOO_LONG)],
  });
  expect(report.findings).toHaveLength(2);
});

test('opposite advice becomes one trade-off with no fix', async () => {
  const { report } = await edit({
    correctness: [division({ ...TOO_SHORT, fix: '  return 0;' })],
    security: [division(TOO_LONG)],
    edit: grouping(['too short', 'too long'], { is_trade_off: true }),
  });
  expect(report.findings).toMatchObject([{ title: `Trade-off: ${WORDS.title}`, fix: null }]);
});

test('whatever the editor answers, every place is reported once and the worst severity stays', async () => {
  const rows = numberedCode('row', 40);
  const titles = [
    'Leaks a handle',
    'Wrong unit',
    'Races the timer',
    'Drops the header',
    'Skips audit',
  ];
  const correctness = titles.map((title, index) =>
    division({
      title,
      why: title,
      line: index * 8 + 1,
      quote: rows[index * 8],
      severity: index === 3 ? 'P0' : 'P2',
    }),
  );
  const group = fc.array(fc.integer({ min: -1, max: 7 }), { maxLength: 6 });
  const property = fc.asyncProperty(fc.array(group, { maxLength: 4 }), async (lists) => {
    const groups = lists.map((findings) => ({ findings, ...WORDS }));
    const { report } = await edit(
      { correctness, edit: { json: { groups } } },
      { head: { [FILE]: lines(...rows) } },
    );
    const shown = report.findings.flatMap((finding) => [finding, ...(finding.places ?? [])]);
    expect(shown.map(({ line }) => line).sort((a, b) => a - b)).toEqual([1, 9, 17, 25, 33]);
    expect(report.findings.filter(({ blocking }) => blocking)).toHaveLength(1);
  });
  await fc.assert(property, { seed: 7, numRuns: 12 });
});

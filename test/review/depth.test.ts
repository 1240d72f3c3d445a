import { expect, test } from '@jest/globals';
import { modelFinding, panel, personaOf } from '../support/panel-script.js';
import { lines, review } from '../support/review.js';
import { numberedCode } from './scenes.js';

const ROWS = numberedCode('price', 130);
const on = (row: number, title: string) =>
  modelFinding({ file: 'src/auth/prices.js', quote: ROWS[row]!, title, why: `${title}.` });

function reviewAt(depth: string, rows = ROWS, opinions = {}) {
  const script = panel({
    correctness: [on(0, 'The price is negative'), on(5, 'Rounds twice')],
    'second-look': [on(9, 'Tax is left out')],
    ...opinions,
  });
  return review({
    head: { 'src/auth/prices.js': lines(...rows) },
    script,
    settings: `depth: ${depth}`,
  });
}

test('quick is one reader and the verifier, even on a risky path', async () => {
  const { report, requests } = await reviewAt('Quick');
  expect(requests.map(({ schemaName }) => schemaName)).toEqual(['findings', 'verdict', 'verdict']);
  expect(report.status).toBe('complete');
  expect(report.triage.skipped).toContainEqual({
    persona: 'security',
    reason: expect.stringContaining('the depth is quick'),
  });
});

test('a long change is read again, on the same prefix, by one who is told what was found', async () => {
  const { report, panelRequests } = await reviewAt('standard');
  const [first, last] = [panelRequests[0]!, panelRequests.at(-1)!];
  expect(personaOf(last)).toBe('second-look');
  expect(last.lastText).toMatch(/prices.js:1: The price is negative/);
  expect(last.text.replace(last.lastText, '')).toBe(first.text.replace(first.lastText, ''));
  expect(report.findings).toHaveLength(3);
});

test('a second look that fails leaves the review incomplete', async () => {
  const { report } = await reviewAt('standard', ROWS, { 'second-look': { status: 400 } });
  expect([report.status, report.findings.length]).toEqual(['partial', 2]);
});

test('only thorough reads a short change again, and it does so twice', async () => {
  const looks = async (depth: string) =>
    (await reviewAt(depth, ROWS.slice(0, 12))).panelRequests.filter(
      (request) => personaOf(request) === 'second-look',
    );
  expect(await looks('standard')).toEqual([]);
  expect(
    (await looks('thorough')).map(({ lastText }) => lastText.includes('Tax is left out')),
  ).toEqual([false, true]);
});

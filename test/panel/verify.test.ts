import { describe, expect, test } from '@jest/globals';
import { renderSummary } from '../../src/report/markdown/summary.js';
import { renderText } from '../../src/report/text/review.js';
import { modelFinding, panel } from '../support/panel-script.js';
import { lines, review } from '../support/review.js';
import type { ScriptedRequest } from '../support/scripted-model.js';

const base = { 'report.js': lines("import { meanOf } from './stats.js';", 'show(meanOf(rows));') };
const head = {
  'stats.js': lines('export function meanOf(rows) {', '  return sum(rows) / rows.length;', '}'),
};
const division = (fields = {}) =>
  modelFinding({ file: 'stats.js', quote: 'return sum(rows) / rows.length;', ...fields });
const verdict = (word: string, rest = {}) => ({
  json: { verdict: word, reason: 'report.js:2 decides it.', ...rest },
});

async function verify(findings: unknown[], reply: any, settings?: string) {
  const script = panel({ correctness: findings, verdict: reply });
  const { report, requests } = await review({ base, head, script, settings });
  return { report, asked: requests.filter(({ schemaName }) => schemaName === 'verdict') };
}

describe('the verdict on a P0', () => {
  const critical = [division({ severity: 'P0', fix: '  return sum(rows) / (rows.length || 1);' })];

  test('confirmed: it blocks', async () => {
    const { report, asked } = await verify(critical, verdict('confirmed'));
    expect(report.findings).toMatchObject([{ verification: 'confirmed', blocking: true }]);
    expect(asked).toHaveLength(1);
    expect(asked[0].text).toContain('2+  return sum(rows) / rows.length;');
    expect(asked[0].text).not.toMatch(/correctness|0\.9/);
  });

  test('refuted: it is dropped and counted, and --verbose says why', async () => {
    const { report } = await verify(critical, verdict('refuted'));
    expect(report).toMatchObject({
      verdict: 'ready',
      findings: [],
      removed: [{ stage: 'refuted' }],
    });
    const text = (verbose: boolean) => renderText(report, { colour: false, width: 200, verbose });
    expect(text(false)).toContain('1 refuted by the verifier');
    expect(text(false)).not.toContain('decides it');
    expect(text(true)).toMatch(/refuted: Division by zero.*report\.js:2 decides it/);
  });

  test('uncertain: it is a manual check that does not block, and is not called clean', async () => {
    const { report } = await verify(critical, verdict('uncertain'));
    expect(report).toMatchObject({
      gate: { passed: true },
      findings: [],
      manualChecks: [{ severity: 'P0', blocking: false, fix: null }],
    });
    expect(renderSummary(report)).toMatch(/1 to check by hand[^]*1 manual check[^]*decides it/);
  });

  test.each([
    ['is down', { status: 500, headers: { 'x-should-retry': 'false' } }],
    ['cannot be read', { text: 'Looks right to me.' }],
  ])('the verifier %s: it stays, unverified, and the review is partial', async (_, reply) => {
    const { report } = await verify(critical, reply);
    expect(report).toMatchObject({
      status: 'partial',
      verdict: 'unknown',
      gate: { passed: false },
      findings: [{ verification: 'unverified', blocking: false }],
    });
    expect(report.problems[0]).toContain('1 finding could not be verified');
    expect(renderSummary(report)).toContain('(not verified)');
  });

  test('the verifier may lower the severity and withdraw the fix', async () => {
    const reply = verdict('confirmed', { severity: 'P2', fix_is_sound: false });
    const { report } = await verify(critical, reply);
    expect(report.findings).toMatchObject([{ severity: 'P2', fix: null, route: 'manual' }]);
    expect(report.findings[0].notes[0]).toContain('lowered this from P0');
  });
});

test('the verifier cannot raise a severity', async () => {
  const { report } = await verify([division()], verdict('confirmed', { severity: 'P0' }));
  expect(report.findings).toMatchObject([{ severity: 'P1', blocking: false }]);
});

test.each([
  ['P2', '', 'confirmed'],
  ['P2', 'inline: { max: 0 }', 'unchecked'],
  ['P3', '', 'unchecked'],
  ['P3', 'gate: { fail_on: P3 }', 'confirmed'],
  ['P1', 'inline: { max: 0 }', 'confirmed'],
])('a %s with the settings "%s" ends %s', async (severity, settings, verification) => {
  const { report, asked } = await verify([division({ severity })], verdict('confirmed'), settings);
  expect(report.findings).toMatchObject([{ verification }]);
  expect(asked).toHaveLength(verification === 'confirmed' ? 1 : 0);
});

test('a claim that something is unused meets the search, however minor it is', async () => {
  const unused = division({
    severity: 'P3',
    quote: 'export function meanOf(rows) {',
    title: 'meanOf is unused',
    why: 'No file calls it.',
  });
  const readsSearch = ({ text }: ScriptedRequest) =>
    verdict(text.includes('report.js:2: show(meanOf(rows));') ? 'refuted' : 'confirmed');
  const { report } = await verify([unused], readsSearch);
  expect(report).toMatchObject({ findings: [], removed: [{ stage: 'refuted' }] });
});

test('the verifier sees the rest of a short diff, and searches for code, not for prose', async () => {
  const claim = division({
    title: 'An empty list of rows gives NaN',
    why: '`meanOf` divides by zero.',
  });
  const { requests } = await review({
    base: { ...base, 'site/app.min.js': 'meanOf(minified)\n' },
    head: { ...head, 'other.js': 'export const rest = 1;\n' },
    script: panel({ correctness: [claim] }),
  });
  const { text } = requests.at(-1)!;
  expect(text).toContain('+export const rest = 1;');
  expect(text.match(/^"\w+" is on/gm)).toEqual(['"meanOf" is on']);
  expect(text).not.toContain('minified');
});

test('the verifier can read the repository', async () => {
  const looksFirst = ({ toolResults }: ScriptedRequest) =>
    toolResults.length === 0
      ? { toolCalls: [{ name: 'read_file', input: { path: 'report.js' } }] }
      : verdict('refuted', { reason: toolResults[0] });
  const { report } = await verify([division()], looksFirst);
  expect(report.removed[0].reason).toContain('show(meanOf(rows));');
});

test('a rule’s finding is never put to the verifier', async () => {
  const conflicted = { 'stats.js': lines(`${'<'.repeat(7)} HEAD`, 'one();') };
  const script = panel({ verdict: verdict('refuted') });
  const { report, requests } = await review({ base, head: conflicted, script });
  expect(report.findings).toContainEqual(
    expect.objectContaining({ source: 'rule', blocking: true }),
  );
  expect(requests.map(({ schemaName }) => schemaName)).not.toContain('verdict');
});

import { expect, test } from '@jest/globals';
import { panel, personaOf } from '../support/panel-script.js';
import { lines, review } from '../support/review.js';
import { AVERAGE, FILE, numberedCode, outcomeOf, reviewBy } from './scenes.js';

const NAMES = ['apple', 'birch', 'cedar', 'dahlia', 'elm', 'fern', 'gorse', 'hawthorn'];
const LARGE = Object.fromEntries(
  NAMES.map((name) => [`src/${name}.ts`, lines(...numberedCode(name, 90))]),
);

test('a pure rename and a lockfile cost no call', async () => {
  const { report, requests } = await review({
    base: AVERAGE,
    head: { [FILE]: null, 'src/mean.ts': AVERAGE[FILE] ?? '', 'package-lock.json': '{}\n' },
    script: panel(),
  });
  expect(requests).toEqual([]);
  expect(outcomeOf(report)).toEqual(['complete', 'ready', true]);
  expect(report.files).toMatchObject([
    { path: 'package-lock.json', coverage: 'ignored', reason: 'lockfile' },
    { path: 'src/mean.ts', coverage: 'ignored', reason: `renamed from ${FILE}, unchanged` },
  ]);
});

test('a file that every persona is kept from is not called reviewed', async () => {
  const { report } = await review({
    head: { 'README.md': 'Run it.\n' },
    script: panel(),
    options: { skip: ['documentation', 'correctness'] },
  });
  expect(outcomeOf(report)).toEqual(['partial', 'unknown', false]);
  expect(report.files).toMatchObject([{ coverage: 'unreviewed' }]);
});

test('parallel calls stay within the budget, and what it leaves out is listed', async () => {
  const settings = 'budget: { tokens: 16000, batch_tokens: 1000, reply_tokens: 256 }';
  const { report, panelRequests } = await reviewBy(
    { correctness: [], security: [] },
    { head: LARGE, settings },
  );
  const readTwice = NAMES.filter(
    (name) => panelRequests.filter(({ text }) => text.includes(`const ${name}0 `)).length === 2,
  );
  const reviewed = report.files.filter(({ coverage }) => coverage === 'reviewed');
  const rest = report.files.filter(({ coverage }) => coverage !== 'reviewed');

  expect(report.usage.inputTokens + report.usage.outputTokens).toBeLessThanOrEqual(16_000);
  expect(outcomeOf(report)).toEqual(['partial', 'unknown', false]);
  expect(reviewed.length).toBeGreaterThan(0);
  expect(reviewed.map(({ path }) => path)).toEqual(readTwice.map((name) => `src/${name}.ts`));
  for (const file of rest) expect(file.reason).toContain('the token budget ran out');
  expect(report.problems).toEqual([expect.stringContaining('Raise the budget')]);
});

test('a persona that sees a part of the change knows every path', async () => {
  const { panelRequests } = await reviewBy(
    { correctness: [] },
    { head: { ...LARGE, 'yarn.lock': 'locked\n' }, settings: 'budget: { batch_tokens: 1000 }' },
  );
  expect(panelRequests).toHaveLength(NAMES.length);
  for (const { text } of panelRequests) {
    expect(NAMES.filter((name) => text.includes(`const ${name}0 `))).toHaveLength(1);
    for (const name of NAMES) expect(text).toContain(`${name}.ts`);
    expect(text).toContain('yarn.lock');
  }
});

test('a split file is unreviewed when one of its parts fails', async () => {
  const { report, panelRequests } = await reviewBy(
    { correctness: ({ text }) => (text.includes('const row299 ') ? { status: 400 } : []) },
    {
      head: { [FILE]: lines(...numberedCode('row', 300)) },
      settings: 'budget: { batch_tokens: 1000 }',
    },
  );
  const shown = panelRequests.flatMap(({ text }) => text.match(/^\d+\+export .*$/gm) ?? []);
  expect(panelRequests.length).toBeGreaterThan(1);
  expect(shown.sort()).toEqual(
    numberedCode('row', 300)
      .map((code, index) => `${index + 1}+${code}`)
      .sort(),
  );
  expect(report).toMatchObject({ status: 'partial', files: [{ coverage: 'unreviewed' }] });
});

test('personas share one prefix, which the first has warmed before the others go', async () => {
  const { panelRequests } = await reviewBy(
    { correctness: [], security: [], 'project-standards': [] },
    { base: { 'AGENTS.md': 'Never divide.\n' }, delayMs: 200 },
  );
  const prefixes = panelRequests.map(({ body, lastText }) => {
    const brief = JSON.stringify(lastText.slice(lastText.search(/^(?:<standards|Your brief)/m)));
    return JSON.stringify(body).replace(brief.slice(1, -1), '');
  });
  const [first, ...others] = panelRequests;

  expect(new Set(panelRequests.map(personaOf)).size).toBe(3);
  expect(new Set(prefixes).size).toBe(1);
  expect(prefixes[0]).toContain('total / values.length');
  expect(prefixes[0]).not.toContain('Your brief:');
  for (const other of others) {
    expect(other.receivedAt).toBeGreaterThan(first?.answeringAt ?? Infinity);
  }
});

import { describe, expect, test } from '@jest/globals';
import {
  advisesDeletingByPath,
  advisesDeletingRecords,
} from '../../src/panel/join/protected-records.js';
import { FINDINGS_FORMAT } from '../../src/panel/ask/findings-format.js';
import { claim } from '../findings/claim.js';
import { findingsReply } from '../support/panel-script.js';
import { lines } from '../support/review.js';
import { division, FILE, numberedCode, reviewBy, stagesOf } from '../review/scenes.js';

const ROWS = numberedCode('row', 30);
const LONG = { head: { [FILE]: lines(...ROWS), 'src/zeta.ts': lines(...ROWS) } };
const OVERFLOW = { title: 'Sum overflows', why: 'Huge inputs exceed safe integers.' };

function at(line: number, fields: Record<string, unknown> = {}): unknown {
  return division({ line, quote: ROWS[line - 1], ...fields });
}

test('each finding is validated alone, and those past the limit are counted', () => {
  const flawed = [division({ confidence: 7 }), division({ title: ' ' }), null];
  const { value } = FINDINGS_FORMAT.read({ findings: [...flawed, ...Array(99).fill(division())] });
  expect([value?.findings.length, value?.invalid.length]).toEqual([97, 5]);
});

test('an invalid finding is counted in the report', async () => {
  const { report } = await reviewBy({ correctness: [division({ confidence: 7 })] });
  expect(report.removed[0]).toMatchObject({
    stage: 'invalid',
    reviewer: 'correctness',
    file: FILE,
  });
});

describe('confidence', () => {
  test('must reach 0.60, or 0.50 for a P0', async () => {
    const correctness = [
      at(1, { confidence: 0.6 }),
      at(8, { confidence: 0.59 }),
      at(15, { confidence: 0.5, severity: 'P0' }),
      at(22, { confidence: 0.49, severity: 'P0' }),
    ];
    const { report } = await reviewBy({ correctness }, LONG);
    expect(report.findings.map(({ line }) => line)).toEqual([15, 1]);
    expect(stagesOf(report)).toEqual(['low-confidence', 'low-confidence']);
  });

  test('is made up for by an accepted finding, but not by another doubt', async () => {
    const doubts = [at(1, { confidence: 0.55 }), at(15, { confidence: 0.55 })];
    const security = [at(1, { confidence: 0.7 }), at(15, { confidence: 0.55 })];
    const { report } = await reviewBy({ correctness: doubts, security }, LONG);
    expect(report.findings).toMatchObject([{ line: 1, reviewers: ['security', 'correctness'] }]);
  });
});

describe('joining', () => {
  test('keeps the worst severity, all evidence and the most cautious route', async () => {
    const why = 'With an empty list the divisor is zero and NaN is stored.';
    const { report } = await reviewBy({
      correctness: [division({ severity: 'P2', confidence: 0.8, why, route: 'confirm', fix: 'b' })],
      security: [division({ severity: 'P1', confidence: 0.7, route: 'auto', fix: '  return 0;' })],
    });
    expect(report.findings).toMatchObject([
      {
        severity: 'P1',
        confidence: 0.9,
        route: 'confirm',
        fix: '  return 0;',
        reviewers: ['security', 'correctness'],
        evidence: [{ reviewer: 'correctness', why }],
        notes: ['Reviewers disagree on severity: security P1, correctness P2.'],
      },
    ]);
    expect(report.findings[0]).not.toHaveProperty('reply');
    expect(stagesOf(report)).toEqual(['duplicate']);
  });

  test.each([
    ['three lines apart', at(4), 1],
    ['four lines apart', at(5), 2],
    ['on the same code in another file', at(1, { file: 'src/zeta.ts' }), 1],
    ['on other code in another file', at(2, { file: 'src/zeta.ts' }), 2],
    ['about another defect on the same line', at(1, OVERFLOW), 2],
  ])('of a finding %s', async (_, other, count) => {
    const { report } = await reviewBy({ correctness: [at(1)], security: [other] }, LONG);
    expect(report.findings).toHaveLength(count);
  });

  test('leaves alike findings of one reply apart, unless they are the same', async () => {
    const { report } = await reviewBy({ correctness: [at(1), at(2), at(2)] }, LONG);
    expect(report.findings).toMatchObject([{ line: 1 }, { line: 2, confidence: 0.9 }]);
  });

  test('says a remark of two personas once', async () => {
    const reply = findingsReply([], { testing_gaps: ['No test of an empty list.', ' '] });
    const { report } = await reviewBy({ correctness: reply, security: reply });
    expect(report.testingGaps).toEqual(['No test of an empty list.']);
  });
});

describe('opposite advice', () => {
  const add = division({ title: 'Add a cache for totals', why: 'Summing is slow.', fix: 'x' });
  const remove = { title: 'Remove the cache for totals', why: 'It goes stale.' };

  test('becomes one trade-off for a person', async () => {
    const { report } = await reviewBy({ performance: [add], correctness: [division(remove)] });
    expect(report.findings).toMatchObject([
      { title: expect.stringMatching(/^Trade-off/), fix: null, route: 'manual', confidence: 0.9 },
    ]);
    expect(report.findings[0]?.why).toMatch(/performance: Summing is slow.*correctness: It goes/s);
  });

  test('does not corroborate a guess', async () => {
    const guess = division({ ...remove, severity: 'P0', confidence: 0.2 });
    const { report } = await reviewBy({ performance: [add], correctness: [guess] });
    expect(report.findings).toMatchObject([{ title: 'Add a cache for totals', severity: 'P1' }]);
  });

  test('takes more than one shared word', async () => {
    const other = division({ title: 'Remove debug logging of totals', why: 'Salaries leak.' });
    const { report } = await reviewBy({ performance: [add], security: [other] });
    expect(report.findings).toHaveLength(2);
  });
});

describe('plans, brainstorms and solutions', () => {
  const PLAN = 'docs/plans/launch.md';

  test('are not deleted on advice', async () => {
    const advice = division({ file: PLAN, quote: '# Launch', title: 'Delete this stale plan' });
    const { report } = await reviewBy({ correctness: [advice] }, { head: { [PLAN]: '# Launch' } });
    expect([report.findings, stagesOf(report)]).toEqual([[], ['protected']]);
  });

  test.each([
    [true, PLAN, 'This file should not be committed.'],
    [true, 'docs/solutions/a.md', 'It is finished, so consider removing this document.'],
    [true, FILE, 'The work is done. Remove `docs/brainstorms/idea.md`.'],
    [true, FILE, 'Delete the files under docs/plans.'],
    [false, 'docs/guide.md', 'Delete this file.'],
    [false, PLAN, 'Remove the step that drops the table from this plan.'],
    [false, FILE, 'The clean-up script deletes every file under docs/plans.'],
    [false, FILE, 'It removes the audit notes, which docs/plans/launch.md says to keep.'],
  ])('advice to delete one is %s of %s: %s', (expected, file, why) => {
    expect(advisesDeletingRecords(claim({ file, why }))).toBe(expected);
  });

  test.each([
    [true, 'Remove this plan file'],
    [true, 'Delete this stale plan before merging.'],
    [true, 'This document should not be committed.'],
    [false, 'Remove this plan step.'],
    [false, 'The Terraform plan file should not be committed.'],
    [false, 'Remove this file.'],
  ])("a document persona's advice to delete the plan is %s of: %s", (expected, why) => {
    expect(advisesDeletingByPath(claim({ file: PLAN, why }))).toBe(expected);
  });
});

test('findings are sorted by severity, confidence, file and line', async () => {
  const sorted = [
    { file: 'src/zeta.ts', line: 29, severity: 'P0', confidence: 0.6 },
    { file: 'src/zeta.ts', line: 20, severity: 'P1', confidence: 0.9 },
    { file: FILE, line: 9, severity: 'P1', confidence: 0.7 },
    { file: FILE, line: 15, severity: 'P1', confidence: 0.7 },
    { file: 'src/zeta.ts', line: 1, severity: 'P1', confidence: 0.7 },
  ];
  const correctness = sorted.map((fields) => at(fields.line, fields)).reverse();
  const { report } = await reviewBy({ correctness }, LONG);
  expect(report.findings).toMatchObject(sorted);
});

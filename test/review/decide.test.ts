import { expect, test } from '@jest/globals';
import type { FailOn } from '../../src/config/settings.js';
import type { Severity } from '../../src/findings/severity.js';
import type { Report, Verdict } from '../../src/report/report.js';
import { blocks, decide } from '../../src/report/decide.js';
import { claim } from '../findings/claim.js';
import { review } from '../support/review.js';
import { AVERAGE, division, outcomeOf, reviewBy } from './scenes.js';

test.each<[Severity[], Report['status'], FailOn, 'fail' | 'pass', Verdict, boolean]>([
  [[], 'complete', 'P0', 'fail', 'ready', true],
  [['P3'], 'complete', 'P0', 'fail', 'ready', true],
  [['P2'], 'complete', 'P0', 'fail', 'ready-with-fixes', true],
  [['P1'], 'complete', 'P0', 'fail', 'ready-with-fixes', true],
  [['P3', 'P0'], 'complete', 'P0', 'fail', 'not-ready', false],
  [['P1'], 'complete', 'P2', 'fail', 'not-ready', false],
  [['P3'], 'complete', 'P3', 'fail', 'not-ready', false],
  [['P0'], 'complete', 'never', 'fail', 'ready-with-fixes', true],
  [[], 'partial', 'P0', 'fail', 'unknown', false],
  [[], 'failed', 'never', 'fail', 'unknown', false],
  [['P1'], 'partial', 'P0', 'pass', 'unknown', true],
  [['P0'], 'partial', 'P0', 'pass', 'not-ready', false],
])(
  '%j in a %s review, failing on %s, incomplete to %s: %s',
  (severities, status, fail_on, on_incomplete, verdict, passed) => {
    const gate = { fail_on, on_incomplete };
    const findings = severities.map((severity) => ({
      ...claim({ severity }),
      id: severity,
      blocking: blocks({ severity, verification: 'confirmed' } as any, gate),
    }));
    expect(decide(findings, status, gate)).toMatchObject({ verdict, gate: { passed } });
  },
);

test('the settings of the base set the gate', async () => {
  const settings = 'gate: { fail_on: high, on_incomplete: pass }';
  const found = await reviewBy({ correctness: [division()] }, { settings });
  const failed = await reviewBy({ correctness: { status: 400 } }, { settings });
  expect(found.report.gate).toEqual({ passed: false, reason: '1 finding at P1 or worse' });
  expect(outcomeOf(failed.report)).toEqual(['failed', 'unknown', true]);
});

test('rules alone are a whole review only when no model is expected', async () => {
  const chosen = await review({ head: AVERAGE });
  const forgotten = await review({ head: AVERAGE, request: { missingModel: 'Name a model.' } });
  expect(chosen.report).toMatchObject({ mode: 'rules-only', gate: { passed: true } });
  expect(outcomeOf(forgotten.report)).toEqual(['partial', 'unknown', false]);
  expect(forgotten.report.problems).toEqual(['Name a model.']);
});

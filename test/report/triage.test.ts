import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { renderTriageMarkdown } from '../../src/report/markdown/triage.js';
import type { TriagePreview } from '../../src/report/report.js';
import { renderTriageText } from '../../src/report/text/triage.js';
import { samplePreview } from '../support/sample-report.js';
import { hostileReport, UNSAFE_IN_A_LOG } from './hostile.js';

const asText = (preview: TriagePreview): string =>
  renderTriageText(preview, { colour: false, width: 100, verbose: false });

describe.each([asText, renderTriageMarkdown])('a triage preview by %p', (render) => {
  it('gives each choice its reason, and the cost', () => {
    const output = render(samplePreview());
    expect(output).toMatch(/security.*builds a SQL query[^]*react.*no component changed/);
    expect(output).toContain('package-lock.json');
    expect(output).toContain('about 18,400 input tokens');
    expect(output).not.toContain('Over budget');
  });

  it('warns when the estimate is over the budget', () => {
    const estimate = { ...samplePreview().estimate, budgetTokens: 10_000 };
    expect(render(samplePreview({ estimate }))).toContain('Over budget by about 8,400 tokens');
  });

  it('is safe in a log', () => {
    const property = fc.property(hostileReport, ({ subject, triage }) => {
      expect(render(samplePreview({ subject, triage }))).not.toMatch(UNSAFE_IN_A_LOG);
    });
    fc.assert(property, { seed: 7, numRuns: 50 });
  });
});

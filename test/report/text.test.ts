import { stripVTControlCharacters } from 'node:util';
import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { plainText } from '../../src/report/text/plain-text.js';
import { renderText } from '../../src/report/text/review.js';
import {
  hugeReport,
  incompleteReport,
  sampleFinding,
  sampleReport,
  typicalReport,
} from '../support/sample-report.js';
import { hostileReport, hostileText, UNSAFE_IN_A_LOG } from './hostile.js';

const plain = { colour: false, width: 80, verbose: false };
const verbose = { ...plain, verbose: true };

describe('a review in the terminal', () => {
  it('opens with the mode and closes with the verdict and the gate', () => {
    const text = renderText(sampleReport({ mode: 'rules-only' }), plain);
    expect(text).toMatch(/^.*no model was used.*CONCLAVE_MODEL/);
    expect(text).toMatch(/\nReady: .*\nGate passed: .*\n$/);
  });

  it('shows the place, the numbered code and the fix', () => {
    const text = renderText(typicalReport(), plain);
    expect(text).toContain('src/orders/export.ts:9\n     9 │ rows.forEach');
    expect(text).toContain('     - │ });\n     + │ for (const row of rows) {');
  });

  it('keeps to the width, and cuts long quotes but not the fix', () => {
    const findings = [sampleFinding({ quote: `${'a'.repeat(500)}\n`.repeat(50) })];
    const text = renderText(typicalReport({ findings }), { ...plain, width: 50 });
    expect(text.split('\n').filter((line) => line.length > 50)).toEqual([
      `     + │ ${findings[0].fix}`,
    ]);
    expect(text).toContain('45 more lines');
  });

  it('says what an incomplete review missed, and why', () => {
    const text = renderText(incompleteReport(), plain);
    expect(text).toContain('security timed out (1 file)\n    src/orders/search.ts');
    expect(text).toContain('Run the review again.');
    expect(text).not.toMatch(/no findings/i);
  });

  it.each(['file-2999.ts', 'The quote is not', 'no component changed'])(
    'shows %j only when verbose',
    (detail) => {
      const report = typicalReport({ files: hugeReport().files });
      expect(renderText(report, plain)).not.toContain(detail);
      expect(renderText(report, verbose).replace(/\s+/g, ' ')).toContain(detail);
    },
  );

  it('reads the same in colour', () => {
    const coloured = renderText(typicalReport(), { ...plain, colour: true });
    expect(coloured).toContain('\u001B[31m');
    expect(stripVTControlCharacters(coloured)).toBe(renderText(typicalReport(), plain));
  });

  it('is safe in a log, wherever the lines break', () => {
    const property = fc.property(
      hostileReport,
      fc.integer({ min: 0, max: 60 }),
      (report, width) => {
        expect(renderText(report, { ...verbose, width })).not.toMatch(UNSAFE_IN_A_LOG);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 200 });
  });
});

describe('plainText', () => {
  it('shows what it defuses', () => {
    expect(plainText('a\u202E\u001B[2J\r\n  ::error::b ##[c] std::d')).toBe(
      'a<U+202E><U+001B>[2J\n  \\::error::b ##\\[c] std::d',
    );
  });

  it('makes any text safe, and safe text no different', () => {
    const property = fc.property(hostileText, (text) => {
      expect(plainText(text)).not.toMatch(UNSAFE_IN_A_LOG);
      expect(plainText(plainText(text))).toBe(plainText(text));
    });
    fc.assert(property, { seed: 6, numRuns: 500 });
  });
});

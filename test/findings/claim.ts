import type { Claim } from '../../src/findings/finding.js';

export function claim(fields: Partial<Claim> = {}): Claim {
  return {
    file: 'src/average.ts',
    line: 4,
    endLine: fields.line ?? 4,
    side: 'new',
    severity: 'P1',
    confidence: 0.9,
    title: 'Division by zero on an empty list',
    why: 'An empty list makes the divisor zero, so the result is NaN.',
    quote: '  return total / values.length;',
    fix: null,
    route: 'manual',
    source: 'panel',
    reviewers: ['correctness'],
    evidence: [],
    notes: [],
    ...fields,
  };
}

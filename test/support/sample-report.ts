import type { Finding } from '../../src/findings/finding.js';
import { SEVERITIES } from '../../src/findings/severity.js';
import { sumUsage } from '../../src/model/usage.js';
import type { FileCoverage, Report, TriagePreview } from '../../src/report/report.js';

export const SAMPLE_BASE = '1f0c6b52d9a84e7c3b5a69788796a5b4c3d2e1f0';
export const SAMPLE_HEAD = '9e4d7a1c0b2f48356a7b8c9d0e1f2a3b4c5d6e7f';

export function sampleFinding(changes: Partial<Finding> = {}): Finding {
  return {
    id: 'k3f9a2',
    file: 'src/orders/search.ts',
    line: 42,
    endLine: 42,
    side: 'new',
    severity: 'P0',
    confidence: 0.9,
    title: 'The search term reaches SQL unescaped',
    why: "`term` comes straight from the query string. A request with `' OR 1=1 --` returns the orders of every customer.",
    quote: "  const rows = await db.query(`SELECT * FROM orders WHERE name = '${term}'`);",
    fix: "  const rows = await db.query('SELECT * FROM orders WHERE name = $1', [term]);",
    route: 'confirm',
    source: 'panel',
    reviewers: ['security'],
    evidence: [],
    notes: [],
    verification: 'unchecked',
    standing: 'new',
    references: [],
    blocking: true,
    ...changes,
  };
}

export function sampleFile(path: string, changes: Partial<FileCoverage> = {}): FileCoverage {
  return { path, additions: 12, deletions: 3, coverage: 'reviewed', reason: '', ...changes };
}

/** A complete panel review that found nothing. */
export function sampleReport(changes: Partial<Report> = {}): Report {
  const tokens = { inputTokens: 9200, cachedInputTokens: 4100, outputTokens: 420 };
  const call = { ...tokens, model: 'test:model', milliseconds: 900, outcome: 'answered' };
  return {
    version: 1,
    subject: 'main..order-search',
    base: SAMPLE_BASE,
    head: SAMPLE_HEAD,
    mode: 'panel',
    status: 'complete',
    problems: [],
    verdict: 'ready',
    gate: { passed: true, reason: 'Nothing at P0 or worse is open.' },
    files: [
      sampleFile('src/orders/search.ts'),
      sampleFile('src/orders/export.ts'),
      sampleFile('package-lock.json', { coverage: 'ignored', reason: 'lockfile' }),
    ],
    triage: {
      selected: [
        { persona: 'correctness', reason: 'reads every change to code' },
        { persona: 'security', reason: 'src/orders/search.ts builds a SQL query' },
      ],
      skipped: [{ persona: 'react', reason: 'no component changed' }],
    },
    findings: [],
    manualChecks: [],
    dismissed: [],
    override: null,
    sinceLast: null,
    preExisting: [],
    residualRisks: [],
    testingGaps: [],
    removed: [],
    stack: null,
    usage: sumUsage(
      ['correctness', 'security'].map((persona) => ({ ...call, role: 'review', persona })),
    ),
    ...changes,
  };
}

/** One blocking finding, and something in every section. */
export function typicalReport(changes: Partial<Report> = {}): Report {
  const lesser = { file: 'src/orders/export.ts', blocking: false, reviewers: ['correctness'] };
  return sampleReport({
    verdict: 'not-ready',
    gate: { passed: false, reason: '1 finding at P0 or worse is open.' },
    findings: [
      sampleFinding({
        reviewers: ['security', 'correctness'],
        evidence: [{ reviewer: 'correctness', why: "A name such as O'Brien breaks the query." }],
        notes: ['correctness rated this P1.'],
      }),
      sampleFinding({
        ...lesser,
        id: 'm7c1d8',
        line: 9,
        endLine: 11,
        severity: 'P2',
        title: 'The export ends before its rows are written',
        why: '`forEach` does not wait for its callback, so:\n\n- the file is closed early\n- a failed write is never reported',
        quote: 'rows.forEach(async (row) => {\n  await file.write(row);\n});',
        fix: 'for (const row of rows) {\n  await file.write(row);\n}',
      }),
      sampleFinding({
        ...lesser,
        id: 'p2b6e4',
        severity: 'P3',
        title: '`limit` is never read',
        why: 'Callers pass it and expect a shorter export.',
        quote: 'export async function exportOrders(limit) {',
        fix: null,
      }),
    ],
    preExisting: [sampleFinding({ ...lesser, id: 'w5n8r1', title: 'An older query is unescaped' })],
    testingGaps: ['No test searches for a term with a quote in it.'],
    residualRisks: ['The export holds every row in memory.'],
    removed: [
      {
        stage: 'ungrounded',
        reviewer: 'security',
        file: 'src/orders/export.ts',
        title: 'Path traversal',
        reason: 'The quote is not in the file.',
      },
    ],
    ...changes,
  });
}

export function incompleteReport(changes: Partial<Report> = {}): Report {
  return sampleReport({
    status: 'partial',
    verdict: 'unknown',
    gate: { passed: false, reason: 'The review is incomplete.' },
    problems: ['The security reviewer timed out. Run the review again.'],
    files: [
      sampleFile('src/orders/export.ts'),
      sampleFile('src/orders/search.ts', { coverage: 'unreviewed', reason: 'security timed out' }),
    ],
    ...changes,
  });
}

/** 3,000 files and 1,000 findings, of which the first 20 block. */
export function hugeReport(): Report {
  const pathOf = (index: number): string => `packages/größe-${index % 40}/src/file-${index}.ts`;
  return typicalReport({
    files: Array.from({ length: 3000 }, (_, index) =>
      sampleFile(pathOf(index), index % 3 === 2 ? { coverage: 'ignored', reason: 'vendored' } : {}),
    ),
    findings: Array.from({ length: 1000 }, (_, index) =>
      sampleFinding({
        id: `f${index}`,
        file: pathOf(index),
        severity: index < 20 ? 'P0' : SEVERITIES[1 + Math.floor(index / 334)],
        blocking: index < 20,
      }),
    ),
  });
}

export function samplePreview(changes: Partial<TriagePreview> = {}): TriagePreview {
  const { subject, base, head, files, triage } = sampleReport();
  const tokens = { inputTokens: 18_400, cachedInputTokens: 8200, budgetTokens: 500_000 };
  const estimate = { batches: 1, calls: 2, ...tokens };
  return { version: 1, subject, base, head, files, triage, estimate, ...changes };
}

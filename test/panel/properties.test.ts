import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { SecretMasker } from '../../src/code/secret-masker.js';
import { packBatches } from '../../src/diff/batches.js';
import { linesOf, type ChangedFile } from '../../src/diff/change.js';
import { readDiffFile } from '../../src/diff/read-diff-file.js';
import { showFileDiff } from '../../src/diff/show-diff.js';
import { ROUTES } from '../../src/findings/finding.js';
import { isAtLeast, SEVERITIES } from '../../src/findings/severity.js';
import type { RawFinding } from '../../src/panel/ask/findings-format.js';
import { groundFindings, type Candidate } from '../../src/panel/ground/ground-findings.js';
import { locateQuote } from '../../src/panel/ground/locate-quote.js';
import { clusterFindings, joinCluster } from '../../src/panel/join/clusters.js';
import { joinFindings, type Joined } from '../../src/panel/join/join-findings.js';
import { codeSubject } from '../../src/panel/subjects/code-subject.js';
import { claim } from '../findings/claim.js';
import { numberedCode } from '../review/scenes.js';

const RUNS = { seed: 7, numRuns: 100 };
const REVIEWERS = ['correctness', 'security', 'testing'];

function diffAdding(path: string, rows: string[]): string {
  const header = [`--- /dev/null`, `+++ b/${path}`, `@@ -0,0 +1,${rows.length} @@`];
  return `${[...header, ...rows.map((row) => `+${row}`)].join('\n')}\n`;
}

function filesAdding(sizes: Record<string, number>): ChangedFile[] {
  const diffs = Object.entries(sizes).map(([path, size]) =>
    diffAdding(path, numberedCode('row', size)),
  );
  return readDiffFile(diffs.join(''), 'a diff').files;
}

function merge(rows: string[], findings: RawFinding[]): Promise<Joined> {
  const answers = REVIEWERS.map((persona, turn) => {
    const own = findings.filter((_, index) => index % REVIEWERS.length === turn);
    const reply = { findings: own, invalid: [], residualRisks: [], testingGaps: [] };
    return { persona, batch: [], replies: [reply], failure: null };
  });
  const change = readDiffFile(diffAdding('src/average.ts', rows), 'a diff');
  const subject = codeSubject([], [], { change, masker: new SecretMasker() });
  return groundFindings(answers, subject).then((found) =>
    joinFindings(found, subject, { session: null, language: 'English', open: [] }),
  );
}

describe('grounding', () => {
  const code = fc.constantFrom('}', 'next();', '- item', '12 + x', '+1', 'a(b, c);', '$&.*(');
  const rows = fc.array(fc.oneof(code, fc.constant('')), { maxLength: 8 });

  test('any lines, however indented, are found at the place that the hint names', async () => {
    const quoted = fc.array(code, { minLength: 1, maxLength: 3 });
    const margin = fc.constantFrom('', '  ', '\t');
    const property = fc.asyncProperty(
      rows,
      quoted,
      rows,
      margin,
      async (above, own, below, pad) => {
        const file = [...above, ...own, ...below];
        const quote = own.map((row) => pad + row).join('\n');
        const line = above.length + 1;
        const { claims } = await merge(file, [{ ...claim({ line, quote }), pre_existing: false }]);
        expect(claims).toMatchObject([
          { line, endLine: line + own.length - 1, quote: own.join('\n') },
        ]);
      },
    );
    await fc.assert(property, RUNS);
  });

  test('a quote with one invented line is found nowhere', () => {
    const property = fc.property(rows, fc.nat(8), (file, position) => {
      const numbered = file.map((text, index) => ({ number: index + 1, text }));
      expect(locateQuote(file.toSpliced(position, 0, 'invent();').join('\n'), numbered)).toEqual(
        [],
      );
    });
    fc.assert(property, RUNS);
  });
});

describe('joining', () => {
  const fields = fc.record({
    line: fc.integer({ min: 1, max: 7 }),
    severity: fc.constantFrom(...SEVERITIES),
    confidence: fc.constantFrom(0.3, 0.7, 0.95),
    route: fc.constantFrom(...ROUTES),
    title: fc.constantFrom('Add the cache', 'Remove the cache', 'Division by zero'),
    why: fc.constantFrom('It is slow.', 'An empty list gives NaN.'),
  });
  const candidates = fc.array(
    fc.tuple(fields, fc.nat(2)).map(([own, reply]): Candidate => {
      const reviewers = REVIEWERS.slice(reply, reply + 1);
      return { ...claim({ ...own, reviewers }), reply, isPreExisting: false };
    }),
    { maxLength: 12, size: 'max' },
  );

  test('does not depend on the order of arrival', () => {
    const orders = candidates.chain((list) =>
      fc.tuple(fc.constant(list), fc.shuffledSubarray(list, { minLength: list.length })),
    );
    const property = fc.property(orders, ([list, shuffled]) => {
      expect(clusterFindings(shuffled)).toEqual(clusterFindings(list));
    });
    fc.assert(property, RUNS);
  });

  test('never lowers a severity, loosens a route or forgets a reviewer', () => {
    const property = fc.property(candidates, (list) => {
      for (const cluster of clusterFindings(list)) {
        const joined = joinCluster(cluster).claim;
        expect(joined.confidence).toBeLessThanOrEqual(1);
        for (const { severity, route, reviewers } of cluster) {
          expect(isAtLeast(joined.severity, severity)).toBe(true);
          expect(ROUTES.indexOf(joined.route)).toBeGreaterThanOrEqual(ROUTES.indexOf(route));
          expect(joined.reviewers).toContain(reviewers[0]);
        }
      }
    });
    fc.assert(property, RUNS);
  });

  test('loses nothing without counting it', async () => {
    const rows = numberedCode('row', 6);
    const property = fc.asyncProperty(candidates, async (list) => {
      const findings = list.map((one) => ({
        ...one,
        quote: rows[one.line - 1] ?? 'invent();',
        pre_existing: false,
      }));
      const { claims, preExisting, removed } = await merge(rows, findings);
      expect(claims.length + preExisting.length + removed.length).toBe(list.length);
    });
    await fc.assert(property, { ...RUNS, numRuns: 30 });
  });
});

describe('batches', () => {
  test('show every line once and in order, within their size', () => {
    const path = fc.constantFrom('a.ts', 'a.test.ts', 'b/a.ts', 'test/c.py', 'c.py', 'README.md');
    const sizes = fc.dictionary(path, fc.integer({ min: 1, max: 300 }), { minKeys: 1 });
    const property = fc.property(sizes, fc.integer({ min: 1000, max: 4000 }), (own, tokens) => {
      const files = filesAdding(own);
      const batches = packBatches(files, tokens);
      for (const file of files) {
        const parts = batches.flat().filter(({ path }) => path === file.path);
        expect(JSON.stringify(parts.flatMap(linesOf))).toBe(JSON.stringify(linesOf(file)));
      }
      for (const batch of batches) {
        expect(batch.map(showFileDiff).join('\n\n').length).toBeLessThanOrEqual(tokens * 4);
      }
    });
    fc.assert(property, RUNS);
  });

  test('keep tests with their code, even where files share a name', () => {
    const pairs = [
      ['src/cart/index.ts', 'test/cart/index.test.ts'],
      ['src/shop/index.ts', 'src/shop/__tests__/index.test.ts'],
      ['billing/invoice.py', 'tests/test_invoice.py'],
    ];
    const paths = pairs.flat().sort();
    const files = filesAdding(Object.fromEntries(paths.map((path) => [path, 55])));
    const batches = packBatches(files, 1000).map((batch) => batch.map(({ path }) => path));
    expect(batches.sort()).toEqual(pairs.sort());
  });
});

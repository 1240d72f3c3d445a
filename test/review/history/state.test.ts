import { describe, expect, it } from '@jest/globals';
import { createTwoFilesPatch } from 'diff';
import fc from 'fast-check';
import { authoredChanges } from '../../../src/diff/authored-changes.js';
import { linesOf, type ChangedFile } from '../../../src/diff/change.js';
import { changedFileFrom } from '../../../src/diff/changed-file.js';
import { mapLine } from '../../../src/diff/map-line.js';
import { parsePatch } from '../../../src/diff/parse-patch.js';
import type { Finding } from '../../../src/findings/finding.js';
import { renderSummary } from '../../../src/report/markdown/summary.js';
import type { Report } from '../../../src/report/report.js';
import { MAX_COMMENT_BYTES } from '../../../src/tasks/publish/write-comment.js';
import { readMarker } from '../../../src/tasks/state/markers.js';
import { reviewStateSchema } from '../../../src/tasks/state/review-state.js';
import { stateOf, summaryMarker } from '../../../src/tasks/state/write-state.js';
import { sampleFile, sampleFinding, sampleReport } from '../../support/sample-report.js';

describe('the state', () => {
  it('fits 200 findings over 100 pushes, and loses no dismissal and no blocking finding', () => {
    let seed = 1;
    const random = (below: number) => (seed = (seed * 48_271) % 2_147_483_647) % below;
    // Letters at random compress worse than any language.
    const word = (length = 3 + random(6)) =>
      Array.from({ length }, () => String.fromCharCode(97 + random(26))).join('');
    const words = (count: number) => Array.from({ length: count }, () => word()).join(' ');
    const newFinding = (): Finding => {
      const [line, blocking] = [1 + random(2000), random(2) === 0];
      const prose = { title: words(12), why: words(60), quote: words(20), fix: words(25) };
      const place = { file: `src/${word()}/${word()}/${word()}.ts`, line, endLine: line + 2 };
      const severity = blocking ? 'P0' : 'P2';
      return sampleFinding({ id: word(6), severity, blocking, ...prose, ...place });
    };
    const files = Array.from({ length: 300 }, () => sampleFile(`src/${word()}/${word()}.ts`));
    const expected = new Set<string>();
    let findings: Finding[] = [];
    let dismissed: Report['dismissed'] = [];

    for (let push = 0; push < 100; push++) {
      const count = 200 - findings.length - dismissed.length;
      const added = Array.from({ length: Math.min(count, 4) }, newFinding);
      findings.push(...added);
      if (push % 2 === 0) {
        const finding = { ...findings.splice(random(findings.length), 1)[0], blocking: false };
        dismissed.push({ finding, by: word(), reason: words(30) });
      }
      const fixed = findings.splice(0, push % 3 === 0 ? 1 : 0);
      for (const { id } of added) expected.add(id);
      for (const { id } of fixed) expected.delete(id);

      const report = sampleReport({ verdict: 'not-ready', findings, dismissed, files });
      const marker = summaryMarker(stateOf(report, { baseRef: 'main', policy: '', unmarked: [] }));
      const state = readMarker('summary', marker, reviewStateSchema)!;
      const ids = (list: { id: string }[]) => list.map(({ id }) => id);
      expect(new Set(ids(state.findings))).toEqual(expected);
      expect(ids(state.dismissals)).toEqual(dismissed.map(({ finding }) => finding.id));
      expect(ids(state.findings.filter(isBlocking))).toEqual(ids(findings.filter(isBlocking)));
      expect(state.covered).toEqual({ paths: [], isInverse: true });
      if (push === 99) {
        const summary = renderSummary(report, { maxBytes: MAX_COMMENT_BYTES - marker.length });
        expect(Buffer.byteLength(marker + summary)).toBeLessThan(65_536);
        expect(summary).toContain('Not ready');
      }

      const stored = new Map(state.findings.map((finding) => [finding.id, finding]));
      findings = findings.map(({ id }) => stored.get(id)!);
      dismissed = dismissed.map((each) => ({ ...each, finding: stored.get(each.finding.id)! }));
    }
    expect(expected.size).toBeGreaterThanOrEqual(199);
  });
});

describe('for random edits', () => {
  const rowsOf = (...kinds: string[]) =>
    fc.array(fc.constantFrom(...kinds, ...Array<string>(kinds.length + 3).fill('kept')), {
      maxLength: 60,
      size: 'max',
    });
  /** The rows that a version has. Each line is unique, so only one diff is right. */
  const versionOf = (rows: string[], ...kinds: string[]) =>
    rows.flatMap((kind, index) => (['kept', ...kinds].includes(kind) ? `${kind} ${index}` : []));

  it('mapLine finds each line, or else the gap that it left', () => {
    const property = fc.property(rowsOf('old', 'new'), (rows) => {
      const [before, after] = [versionOf(rows, 'old'), versionOf(rows, 'new')];
      const [file = { hunks: [] }] = compare(before, after);
      let lastKept = 0;
      for (const [index, line] of before.entries()) {
        const isKept = after.includes(line);
        if (isKept) lastKept = after.indexOf(line) + 1;
        expect(mapLine(file, index + 1)).toBe(isKept ? lastKept : lastKept + 1);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it("authoredChanges gives exactly the push's lines, whatever the base did", () => {
    const rows = rowsOf('base-', 'base+', 'first-', 'first+', 'push-', 'push+', 'undone');
    const property = fc.property(rows, (rows) => {
      const earlierBase = versionOf(rows, 'base-', 'first-', 'push-');
      const base = versionOf(rows, 'base+', 'first-', 'push-');
      const earlierHead = versionOf(rows, 'base-', 'first+', 'push-', 'undone');
      const head = versionOf(rows, 'base+', 'first+', 'push+');
      const authored = authoredChanges(compare(base, head), {
        before: compare(earlierBase, earlierHead),
        head: compare(earlierHead, head),
        base: compare(earlierBase, base),
      });
      const pushed = versionOf(rows, 'push-', 'push+', 'undone').filter(
        (row) => !/^kept/.test(row),
      );
      expect(
        changesIn(authored)
          .map(({ text }) => text)
          .sort(),
      ).toEqual(pushed.sort());
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe('authoredChanges', () => {
  const gap = (name: string) => Array.from({ length: 8 }, (_, index) => `${name}${index}`);
  const authoredIn = (
    earlierBase: string[],
    base: string[],
    earlierHead: string[],
    head: string[],
  ) =>
    changesIn(
      authoredChanges(compare(base, head), {
        before: compare(earlierBase, earlierHead),
        head: compare(earlierHead, head),
        base: compare(earlierBase, base),
      }),
    );

  it('shows a removed guard although the base removed its twin', () => {
    const file = (first: string[], second: string[], end: string[]) =>
      [first, gap('a'), second, gap('b'), end].flat();
    const [guard, none, work] = [['guard'], [], ['work']];
    expect(
      authoredIn(
        file(guard, guard, none),
        file(guard, none, none),
        file(guard, guard, work),
        file(none, none, work),
      ),
    ).toContainEqual(expect.objectContaining({ kind: 'removed', text: 'guard', newLine: 1 }));
  });

  it("shows a conflict that was settled by dropping the base's work", () => {
    const changes = authoredIn(['old'], ['their fix'], ['mine'], ['mine']);
    expect(changes.map(({ text }) => text)).toEqual(['their fix', 'mine']);
  });
});

function compare(before: string[], after: string[]): ChangedFile[] {
  const [from, to] = [before, after].map((lines) => lines.map((line) => `${line}\n`).join(''));
  const patch = createTwoFilesPatch('a', 'b', from, to, '', '', { context: 3 });
  const modes = { oldMode: undefined, newMode: undefined };
  const identity = { path: 'file', oldPath: 'file', status: 'modified', ...modes } as const;
  return from === to ? [] : [changedFileFrom(parsePatch(patch), identity)];
}

function changesIn(files: ChangedFile[]) {
  return files.flatMap(linesOf).filter(({ kind }) => kind !== 'context');
}

function isBlocking({ blocking }: Finding) {
  return blocking;
}

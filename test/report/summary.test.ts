import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import type { Nodes } from 'mdast';
import type { Finding } from '../../src/findings/finding.js';
import { headline } from '../../src/report/headline.js';
import { renderReviewHtml } from '../../src/report/html/review.js';
import { renderSummary } from '../../src/report/markdown/summary.js';
import { renderText } from '../../src/report/text/review.js';
import {
  hugeReport,
  incompleteReport,
  SAMPLE_BASE,
  SAMPLE_HEAD,
  sampleFinding,
  sampleReport,
  typicalReport,
} from '../support/sample-report.js';
import { hostileReport, hostileText, liveParts, nodesOf, tagsOf } from './hostile.js';

const blobUrl = 'https://github.com/acme/shop/blob';
const threadUrl = 'https://github.com/acme/shop/pull/1#discussion_r7';
const dismissedBy = (...logins: string[]) =>
  logins.map((by) => ({ by, reason: 'It is escaped.', finding: sampleFinding() }));
const inView = (summary: string): string => summary.split(/^<details>/m)[0];

describe('headline', () => {
  it.each([
    ['Ready: no findings', sampleReport()],
    ['Ready: nothing to review, the change is empty', sampleReport({ files: [] })],
    ['Not ready: 1 P0, 1 P2, 1 P3', typicalReport()],
    ['Not ready: 1 P0, 1 P2, 1 P3; review incomplete', typicalReport({ status: 'partial' })],
    ['Ready: 1 P0 dismissed by lead', sampleReport({ dismissed: dismissedBy('lead') })],
    [
      'Not ready: 1 P0, 1 P2, 1 P3; 3 P0 dismissed by a, b',
      typicalReport({ dismissed: dismissedBy('a', 'b', 'a') }),
    ],
    ['Ready: 1 P0 dismissed', sampleReport({ dismissed: dismissedBy('@all\n::error::') })],
    ['Incomplete: 1 of 2 files not reviewed', incompleteReport()],
    ['Incomplete: the review did not finish', sampleReport({ status: 'failed' })],
  ])('%s', (expected, report) => {
    expect(headline(report)).toBe(expected);
  });

  it('fits a commit status, however many dismissed', () => {
    const dismissed = dismissedBy(...[...'abcde'].map((letter) => letter.repeat(39)));
    for (const report of [sampleReport(), incompleteReport(), hugeReport()]) {
      for (const mode of ['panel', 'rules-only'] as const) {
        const line = headline({ ...report, mode, dismissed });
        expect(line).toMatch(/5 (P0 )?dismissed/);
        expect(line.length).toBeLessThanOrEqual(140);
      }
    }
  });

  it('names a login that looks like an issue as code', () => {
    expect(renderSummary(sampleReport({ dismissed: dismissedBy('gh-1') }))).toMatch(
      /^.* by `gh-1`/,
    );
  });
});

it('the terminal and the page say who dismissed what, and why', () => {
  const report = sampleReport({ dismissed: dismissedBy('lead') });
  const text = renderText(report, { colour: false, width: 200, verbose: false });
  for (const shown of [text, renderReviewHtml(report)]) {
    expect(shown).toContain('1 P0 dismissed by lead');
    expect(shown).toContain('(k3f9a2), by lead: It is escaped.');
  }
});

describe('the summary', () => {
  it('is three lines when the review is clean', () => {
    const summary = renderSummary(sampleReport());
    expect(inView(summary).trim().split('\n\n')).toEqual([
      '### Conclave · Ready: no findings',
      'Commit `9e4d7a1` · 2 of 3 files reviewed by correctness, security · 1 ignored',
    ]);
    expect(summary.match(/<details>/g)).toHaveLength(1);
    expect(summary).not.toMatch(/testing gap|not reviewed/);
  });

  it('says in its first line that no model read the change', () => {
    expect(renderSummary(sampleReport({ mode: 'rules-only' }))).toMatch(/^.*no model read/);
  });

  it('says why a review is incomplete, and credits no one with having read it', () => {
    const summary = renderSummary(incompleteReport());
    expect(inView(summary)).toContain('The security reviewer timed out.');
    expect(summary).not.toMatch(/no findings|reviewed by/i);
    expect(summary).toMatch(/Files not reviewed[^]*Files reviewed/);
  });

  it.each([
    [
      /fix the blocking finding.*\n.*write access.*dismiss k3f9a2 REASON.*review ask/,
      typicalReport(),
    ],
    [/fix the 20 blocking findings.*\n.*dismiss ID REASON/, hugeReport()],
    [/until the review is complete.*\n.*write access.*review override/, incompleteReport()],
    [/Nothing here blocks/, sampleReport({ findings: [sampleFinding({ blocking: false })] })],
  ])('gives the way out on a pull request, and only there: %s', (line, report) => {
    expect(inView(renderSummary(report, { takesCommands: true, maxBytes: 2000 }))).toMatch(line);
    expect(renderSummary(report, { maxBytes: 2000 })).not.toContain('/review');
  });

  it('says who reviewed and why, and not who did not', () => {
    const summary = renderSummary(typicalReport());
    expect(summary).toMatch(/security \| .*builds a SQL query/);
    expect(summary).not.toMatch(/react|skipped|confidence/);
  });

  it('links a title to its thread, whatever the title', () => {
    const threadUrls = new Map([['k3f9a2', threadUrl]]);
    const property = fc.property(hostileText, (title) => {
      const summary = renderSummary(sampleReport({ findings: [sampleFinding({ title })] }), {
        threadUrls,
      });
      const links = nodesOf(summary).flatMap((node) => (node.type === 'link' ? [node.url] : []));
      expect(links).toEqual([threadUrl]);
    });
    fc.assert(property, { seed: 6, numRuns: 150 });
  });

  it('keeps every blocker of many findings in view, and a few of the rest', () => {
    const summary = renderSummary(hugeReport(), { maxBytes: 60_000 });
    expect(inView(summary).match(/^- \*\*P\d/gm)).toHaveLength(28);
  });

  it('reports no progress on findings that were all dismissed', () => {
    const sinceLast = { commit: SAMPLE_BASE, earlier: 1, fixed: [], partlyFixed: 0, added: 0 };
    expect(renderSummary(typicalReport({ sinceLast }))).toContain('0 of 1 fixed');
    const dismissed = dismissedBy('lead');
    expect(renderSummary(sampleReport({ sinceLast, dismissed }))).not.toContain('fixed');
  });

  it('keeps P3 findings out of view unless they block', () => {
    expect(inView(renderSummary(typicalReport()))).toMatch(/k3f9a2[^]*m7c1d8(?![^]*p2b6e4)/);
    const findings = [sampleFinding({ severity: 'P3' })];
    expect(inView(renderSummary(typicalReport({ findings })))).toContain('k3f9a2');
  });

  it('explains only the findings that have no comment of their own', () => {
    const report = typicalReport({ preExisting: [] });
    const summary = renderSummary(report, { threadUrls: new Map([['k3f9a2', threadUrl]]) });
    expect(summary).not.toContain('query string');
    expect(summary).toMatch(/rows\.forEach[^]*does not wait[^]*for \(const row/);
  });

  it.each<[Partial<Finding>, string | null]>([
    [{ file: 'a (1)#.ts', endLine: 44 }, `${SAMPLE_HEAD}/a%20%281%29%23.ts#L42-L44`],
    [{ file: 'README.md', side: 'old' }, `${SAMPLE_BASE}/README.md?plain=1#L42`],
    [{ file: '../../../other/repo' }, null],
  ])('links %j', (changes, address) => {
    const summary = renderSummary(sampleReport({ findings: [sampleFinding(changes)] }), {
      blobUrl,
    });
    const links = nodesOf(summary).flatMap((node) => (node.type === 'link' ? [node.url] : []));
    expect(links).toEqual(address === null ? [] : [`${blobUrl}/${address}`]);
  });

  it('links nothing that is not committed', () => {
    expect(renderSummary(typicalReport({ head: 'staged' }), { blobUrl })).not.toContain(blobUrl);
  });

  it('has the same structure, and nothing live, whatever the text', () => {
    const isOurs = (node: Nodes): boolean =>
      /^(?:html|table)/.test(node.type) ||
      (node.type === 'heading' && node.position?.start.line === 1) ||
      (node.type === 'link' && node.url.startsWith(`${blobUrl}/${SAMPLE_HEAD}/`));
    const expectedTags = tagsOf(renderSummary(fc.sample(hostileReport, { seed: 1 })[0]));
    const property = fc.property(hostileReport, fc.boolean(), (report, isCommitted) => {
      const head = isCommitted ? SAMPLE_HEAD : report.head;
      const summary = renderSummary({ ...report, head }, { blobUrl });
      expect(liveParts(summary, isOurs)).toEqual([]);
      expect(tagsOf(summary)).toEqual(expectedTags);
    });
    fc.assert(property, { seed: 2, numRuns: 40 });
  });
});

describe('trimming', () => {
  it('keeps the verdict and the blocking findings of a huge review, and says what went', () => {
    const summary = renderSummary(hugeReport(), { blobUrl, maxBytes: 60_000 });
    expect(Buffer.byteLength(summary)).toBeGreaterThan(59_000);
    expect(Buffer.byteLength(summary)).toBeLessThanOrEqual(60_000);
    expect(summary).toMatch(/^### Conclave · Not ready: 20 P0/);
    expect(summary.match(/\*\*P0\*\*/g)).toHaveLength(20);
    expect(summary).toMatch(/Left out to fit: \d+ further findings.*2,000 reviewed files/);
  });

  it('gives up the list of reviewed files first', () => {
    const report = typicalReport({ files: hugeReport().files.filter(({ reason }) => !reason) });
    const summary = renderSummary(report, { maxBytes: 10_000 });
    expect(summary).toMatch(/Left out to fit: [\d,]+ reviewed files\./);
  });

  it('holds any limit without breaking a fence or a tag', () => {
    const property = fc.property(
      hostileReport,
      fc.integer({ min: 0, max: 3000 }),
      (report, maxBytes) => {
        const summary = renderSummary(report, { maxBytes });
        expect(Buffer.byteLength(summary)).toBeLessThanOrEqual(maxBytes);
        const tags = tagsOf(`${summary}\n\n<hr>`);
        const count = (name: string): number => tags.filter((tag) => tag === name).length;
        expect(count('<details>')).toBe(count('</details>'));
        expect(tags.at(-1)).toBe('<hr>');
      },
    );
    fc.assert(property, { seed: 3, numRuns: 60 });
  });
});

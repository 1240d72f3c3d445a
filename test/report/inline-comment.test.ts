import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import type { Finding } from '../../src/findings/finding.js';
import { renderInlineComment, renderReviewBody } from '../../src/report/markdown/inline-comment.js';
import { sampleFinding, typicalReport } from '../support/sample-report.js';
import { hostileReport, liveParts, nodesOf, tagsOf } from './hostile.js';

function suggestionsFor(changes: Partial<Finding>, canSuggest = true): string[] {
  return nodesOf(renderInlineComment(sampleFinding(changes), { canSuggest })).flatMap((node) =>
    node.type === 'code' && node.lang === 'suggestion' ? [node.value] : [],
  );
}

describe('an inline comment', () => {
  it('says what breaks, with the notes, the evidence and who found it', () => {
    const comment = renderInlineComment(typicalReport().findings[0], { canSuggest: true });
    expect(comment).toMatch(/^\*\*P0: The search term reaches SQL unescaped\*\*/);
    expect(comment).toMatch(/query string[^]*rated this P1[^]*<details>[^]*O'Brien/);
    expect(comment).toMatch(/<sub>`k3f9a2`.*security, correctness · 90% confidence<\/sub>$/);
  });

  it.each(['', '\t@Input() a; // #1 <!-- -->', '```js\na\n```', '::before {}'])(
    'suggests %j verbatim',
    (fix) => {
      expect(suggestionsFor({ fix })).toEqual([fix]);
    },
  );

  it('suggests nothing where that is not safe', () => {
    expect(suggestionsFor({}, false)).toEqual([]);
    expect(suggestionsFor({ side: 'old' })).toEqual([]);
    expect(suggestionsFor({ fix: null })).toEqual([]);
    expect(suggestionsFor({ fix: 'a\n'.repeat(40_000) })).toEqual([]);
    expect(suggestionsFor({ fix: '`'.repeat(300) })).toEqual([]);
  });

  it.each(['語', '\u{E0041}', '\u0001', '@a$'])('stays under 60,000 bytes of %j', (piece) => {
    const text = piece.repeat(70_000);
    const many = Array<string>(20).fill(text);
    const finding = sampleFinding({
      ...{ id: text, title: text, why: text, fix: `${piece.repeat(300)}\n`.repeat(200) },
      ...{ reviewers: many, notes: many, evidence: many.map((why) => ({ reviewer: why, why })) },
    });
    const comment = renderInlineComment(finding, { canSuggest: true });
    expect(Buffer.byteLength(comment)).toBeLessThan(60_000);
  });

  it('holds nothing live, whatever the text', () => {
    const property = fc.property(hostileReport, ({ findings: [finding] }) => {
      const comment = renderInlineComment(finding, { canSuggest: false });
      expect(liveParts(comment, ({ type }) => type === 'html')).toEqual([]);
      expect(tagsOf(comment).join('')).toBe('<details><summary></summary></details><sub></sub>');
    });
    fc.assert(property, { seed: 4, numRuns: 80 });
  });
});

it('introduces a review in one line', () => {
  expect(renderReviewBody(typicalReport().findings)).toMatch(
    /^.*3 comments \(1 P0, 1 P2, 1 P3\).*$/,
  );
});

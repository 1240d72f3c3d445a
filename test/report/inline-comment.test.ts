import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import type { Finding, Place } from '../../src/findings/finding.js';
import {
  renderInlineComment,
  renderReviewBody,
  renewPlaces,
} from '../../src/report/markdown/inline-comment.js';
import { sampleFinding, typicalReport } from '../support/sample-report.js';
import { hostileReport, liveParts, nodesOf, tagsOf } from './hostile.js';

function suggestionsFor(changes: Partial<Finding>, canSuggest = true): string[] {
  return nodesOf(renderInlineComment(sampleFinding(changes), { canSuggest })).flatMap((node) =>
    node.type === 'code' && node.lang === 'suggestion' ? [node.value] : [],
  );
}

describe('an inline comment', () => {
  it('says what breaks, once, and ends with who found it and the way out', () => {
    const comment = renderInlineComment(typicalReport().findings[0], { canSuggest: true });
    expect(comment).toMatch(/^\*\*P0: The search term reaches SQL unescaped\*\*/);
    expect(comment).toMatch(/query string[^]*```suggestion[^]*<details>/);
    expect(comment).not.toMatch(/O'Brien|confidence/);
    expect(comment).toMatch(
      /<sub>`k3f9a2`.*security, correctness.*write access.*\/review dismiss.*\/review ask.*<\/sub>$/,
    );
  });

  it('gives a coding agent every place and every edit, uncut, in one block', () => {
    const edits = [
      { file: 'src/db.ts', line: 1, endLine: 1, quote: 'a', fix: 'b\n'.repeat(90) + 'z' },
    ];
    const places = [
      { file: 'src/two.ts', line: 7, endLine: 7, edits },
      { file: 'src/three.ts', line: 9, endLine: 9, quote: 'run(```)', fix: null },
    ];
    const comment = renderInlineComment(sampleFinding({ edits, places }), { canSuggest: false });
    const prompt = nodesOf(comment).findLast((node) => node.type === 'code')!.value;
    for (const part of ['query string', 'search.ts:42', 'two.ts:7', 'three.ts:9', 'run(```)']) {
      expect(prompt).toContain(part);
    }
    expect(prompt.match(/^\+z$/gm)).toHaveLength(1);
    expect(prompt.match(/^\+.*\[term\]/gm)).toHaveLength(2);
  });

  it('takes other places and keeps the rest, whatever the text', () => {
    const [one, two] = ['one.ts', 'two.ts'].map((file) => ({ file, line: 1, endLine: 1 }));
    const lists = fc.constantFrom([], [one], [one, two]);
    const property = fc.property(hostileReport, lists, lists, ({ findings }, before, after) => {
      const at = (places: Place[]) => ({ ...findings[0], places });
      const render = (places: Place[]) => renderInlineComment(at(places), { canSuggest: true });
      const links = { base: '', head: '' };
      expect(renewPlaces(render(before), at(after), after, links)).toBe(render(after));
    });
    fc.assert(property, { seed: 5, numRuns: 60 });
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

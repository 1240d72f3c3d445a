import { describe, expect, it } from '@jest/globals';
import fc from 'fast-check';
import { codeBlock, codeSpan } from '../../src/report/markdown/code.js';
import {
  safeLine,
  safeMarkdown,
  strongLine,
  tableCell,
} from '../../src/report/markdown/safe-text.js';
import { ATTACKS, hostileText, liveParts, nodesOf } from './hostile.js';

const RUNS = { seed: 1, numRuns: 300 };

describe('safe Markdown', () => {
  it.each([
    'Call `close()` **before** the *second* write.',
    'Two cases:\n\n- empty\n- full',
    '```ts\nconst owner = "@octocat #1 <!-- a -->";\n```',
  ])('keeps ordinary formatting: %j', (text) => {
    expect(safeMarkdown(text)).toBe(text);
  });

  it.each(['Array<string>', '__proto__', 'handlers[name](event)', 'a || b'])(
    'shows %s as it was typed',
    (text) => {
      expect(nodesOf(safeLine(text)).at(-1)).toMatchObject({ type: 'text', value: text });
    },
  );

  it('sets an address as code, without the full stop after it', () => {
    expect(safeLine('See https://example.com/a.')).toBe('See `https://example.com/a`.');
  });

  it('shows hidden characters, but leaves joined emoji alone', () => {
    expect(codeSpan('a\u202Eb\u200Dc\nd')).toBe('`a<U+202E>b<U+200D>c<U+000A>d`');
    expect(safeLine('👩\u200D💻')).toBe('👩\u200D💻');
  });

  it('keeps code that looks like a command intact', () => {
    expect(nodesOf(codeBlock('::before {}')).at(-1)).toMatchObject({ value: '::before {}' });
  });

  it('never needs a longer fence than GitHub can count', () => {
    expect(codeSpan('`'.repeat(300))).not.toMatch(/`{80}/);
  });

  it.each(['- ', '> ', '*a ', '*', '_', '[', '`a'])('survives a long run of %j', (piece) => {
    expect(liveParts(safeMarkdown(`${piece.repeat(1400)}@a${piece.repeat(50_000)}`))).toEqual([]);
  });

  it.each(ATTACKS)('defuses %j', (text) => {
    expect(liveParts(safeMarkdown(text))).toEqual([]);
    expect(liveParts(safeLine(text))).toEqual([]);
  });

  it.each([safeMarkdown, safeLine, strongLine, codeSpan, codeBlock])(
    '%p yields nothing live and swallows nothing',
    (render) => {
      const property = fc.property(hostileText, (text) => {
        const markdown = `${render(text)}\n\nThe end`;
        expect(liveParts(markdown)).toEqual([]);
        expect(nodesOf(markdown).at(-1)).toMatchObject({ type: 'text', value: 'The end' });
      });
      fc.assert(property, RUNS);
    },
  );

  it('keeps any text within its table cell', () => {
    const property = fc.property(hostileText, (text) => {
      const cells = [safeLine(text), codeSpan(text)].map(tableCell).join(' | ');
      const table = `| a | b |\n| - | - |\n| ${cells} |`;
      expect(nodesOf(table).filter(({ type }) => type === 'tableCell')).toHaveLength(4);
      expect(liveParts(table, ({ type }) => type.startsWith('table'))).toEqual([]);
    });
    fc.assert(property, RUNS);
  });
});

import type { BlockContent, Paragraph, PhrasingContent, RootContent } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { toMarkdown, type Options } from 'mdast-util-to-markdown';
import { shorten } from '../../support/words.js';
import { revealHidden } from '../hidden-characters.js';
import { languageOf, showableCode, startsCommand } from './code.js';
import { defusePhrasing, isInert } from './defuse.js';

const PROSE_LENGTH = 3000;
const LINE_LENGTH = 500;
const LIST_DEPTH = 3;
const MOST_EMPHASIS_MARKS = 100;

/** What the parser does not know stays visible as typed, and is escaped on the way out. */
const NEVER_PARSED = [
  'autolink',
  'blockQuote',
  'definition',
  'htmlFlow',
  'htmlText',
  'labelStartImage',
  'labelStartLink',
  'setextUnderline',
  'thematicBreak',
];
const NOT_PARSED_IN_A_LINE = [...NEVER_PARSED, 'codeFenced', 'codeIndented', 'headingAtx', 'list'];

const WRITING: Options = {
  bullet: '-',
  resourceLink: true,
  unsafe: [
    ...['<', '|', '~'].map((character) => ({ character, inConstruct: 'phrasing' as const })),
    ...[':', '/', '-'].map((character) => ({ character, atBreak: true })),
  ],
};

const ORDINARY_WORDS = /^[a-z][a-z\d ,.;:'"()/%?=+-]*$/i;

/** Untrusted Markdown as whole blocks: paragraphs, lists and code, with nothing live in them. */
export function safeMarkdown(text: string, length = PROSE_LENGTH): string {
  const source = revealHidden(shorten(text, length)).trim();
  if (needsNoParsing(source)) return source;
  return write(defuseBlocks(parse(source, NEVER_PARSED), source, 0));
}

/** Untrusted Markdown as part of one line. */
export function safeLine(text: string, length = LINE_LENGTH): string {
  const source = onOneLine(text, length);
  return needsNoParsing(source) ? source : write([paragraph(parseLine(source))]);
}

/** `safeLine` in bold. */
export function strongLine(text: string): string {
  const children = parseLine(onOneLine(text, LINE_LENGTH));
  return children.length === 0 ? '' : write([paragraph([{ type: 'strong', children }])]);
}

/** `safeLine` as a link. `url` must be trusted. */
export function linkLine(text: string, url: string, length = LINE_LENGTH): string {
  const children = parseLine(onOneLine(text, length));
  return write([paragraph([{ type: 'link', url, children }])]);
}

/** A safe line for a table, where a bar ends the cell even inside code. */
export function tableCell(markdown: string): string {
  return markdown.replace(/\\.|\|/g, (found) => (found === '|' ? '\\|' : found));
}

function needsNoParsing(source: string): boolean {
  return ORDINARY_WORDS.test(source) && isInert(source);
}

function onOneLine(text: string, length: number): string {
  return revealHidden(shorten(text, length)).replace(/\s+/g, ' ').trim();
}

function parseLine(line: string): PhrasingContent[] {
  // The parser would turn these entities into line breaks.
  const source = line.replace(/&(?:#0*1[03]|#x0*[ad]|NewLine);/gi, ' ');
  const [first] = parse(source, NOT_PARSED_IN_A_LINE);
  return first?.type === 'paragraph' ? defusePhrasing(first.children, source) : [];
}

function parse(source: string, disabled: string[]): RootContent[] {
  // Deeply nested emphasis takes seconds to parse and write.
  const isOverdone = (source.match(/[*_]/g) ?? []).length > MOST_EMPHASIS_MARKS;
  const disable = { null: isOverdone ? [...disabled, 'attention'] : disabled };
  return fromMarkdown(source, { extensions: [{ disable }] }).children;
}

function write(children: BlockContent[]): string {
  return toMarkdown({ type: 'root', children }, WRITING).trimEnd();
}

function defuseBlocks(nodes: RootContent[], source: string, depth: number): BlockContent[] {
  return nodes.map((node): BlockContent => {
    if (node.type === 'paragraph' || node.type === 'heading') {
      return paragraph(defusePhrasing(node.children, source));
    }
    if (node.type === 'code') return defuseCode(node.value, node.lang ?? '');
    if (node.type !== 'list' || depth === LIST_DEPTH) {
      return defuseCode(source.slice(node.position?.start.offset, node.position?.end.offset), '');
    }
    const children = node.children.map((item) => ({
      ...item,
      children: defuseBlocks(item.children, source, depth + 1),
    }));
    return { ...node, children };
  });
}

function defuseCode(value: string, label: string): BlockContent {
  const code = { type: 'code', lang: languageOf(label), value: showableCode(value) } as const;
  return startsCommand(code.value) ? { type: 'blockquote', children: [code] } : code;
}

function paragraph(children: PhrasingContent[]): Paragraph {
  return { type: 'paragraph', children };
}

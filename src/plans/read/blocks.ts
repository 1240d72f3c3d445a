import type { Nodes } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import { plainText } from './inline.js';
import type { Block, LineRange, Section } from './plan.js';

/** Only the block structure is wanted, and inline syntax is most of the parser's time. */
const OPTIONS = {
  extensions: [{ flow: gfm().flow ?? {}, disable: { null: ['definition'] } }],
  mdastExtensions: gfmFromMarkdown().map((extension) => ({ ...extension, transforms: [] })),
};
const LINE_MARKS = /^(?:[ \t>]|[-+*][ \t]|\d{1,9}[.)][ \t]){0,40}/;
const TABLE_RULE = /^[\s>|:-]+$/;
const CHECKBOX = /^\[([ x])\]\s+/i;
const STARTS_FIELD = /^(?:\*\*[^*]{1,60}(?::\*\*|\*\*:)|[a-z]+(?: [a-z]+)?: )/i;

type Found = Omit<Block, 'headings'>;

export function readBlocks(lines: readonly string[], skippedLines: number): Block[] {
  const outline = lines.map((line, index) =>
    index < skippedLines ? '' : outlineOf(line, lines[index + 1] ?? ''),
  );
  const open: Found[] = [];
  let headings: string[] = [];
  return collect(fromMarkdown(outline.join('\n'), OPTIONS), 0, lines).map((found) => {
    if (found.kind !== 'heading') return { ...found, headings };
    while ((open.at(-1)?.depth ?? 0) >= found.depth) open.pop();
    open.push(found);
    headings = open.map(({ text }) => plainText(text));
    return { ...found, headings: headings.slice(0, -1) };
  });
}

export function readSections(blocks: readonly Block[], lineCount: number): Section[] {
  const headings = blocks.filter(({ kind }) => kind === 'heading');
  return headings.map(({ text, depth, line }) => {
    const next = headings.find((other) => other.line > line && other.depth <= depth);
    return { title: plainText(text), depth, line, endLine: next ? next.line - 1 : lineCount };
  });
}

/** A line cut down to what decides its place in the structure. Text is read from the original. */
function outlineOf(line: string, next: string): string {
  const marks = LINE_MARKS.exec(line)?.[0] ?? '';
  const rest = line.slice(marks.length);
  if (rest === '' || TABLE_RULE.test(rest)) return marks + rest.replace(/>/g, 'x').slice(0, 1000);
  if (/^(?:```|~~~|<|[=*_ ]+$)/.test(rest) || /-->|<\/(?:pre|script|style)>/i.test(rest)) {
    return marks + (rest.length > 200 ? `${rest.slice(0, 100)} ${rest.slice(-100)}` : rest);
  }
  const isTableHead = rest.includes('|') && next.includes('-') && TABLE_RULE.test(next);
  if (isTableHead)
    return marks + rest.replace(/(?:\\\||[^|])+/g, (cell) => (cell.trim() ? 'x' : ''));
  return `${marks}${/^#{1,6}\s/.exec(rest)?.[0] ?? ''}x`;
}

function collect(node: Nodes, depth: number, lines: readonly string[], isFirst = false): Found[] {
  const range = { line: node.position?.start.line ?? 1, endLine: node.position?.end.line ?? 1 };
  const common = { ...range, depth, checked: null };
  if (node.type === 'heading') {
    const text = textOf({ ...range, endLine: range.line }, lines).replace(/^#+\s+|\s#+$/g, '');
    return [{ ...common, kind: 'heading', depth: node.depth, text }];
  }
  if (node.type === 'tableRow') {
    return [{ ...common, kind: 'row', depth: depth + 1, text: textOf(range, lines) }];
  }
  if (node.type === 'paragraph') {
    return splitAtFields(range, lines).map((part, index) => {
      const text = textOf(part, lines);
      if (!isFirst || index > 0) return { ...common, ...part, kind: 'paragraph', text };
      const mark = CHECKBOX.exec(text)?.[1];
      const checked = mark === undefined ? null : mark !== ' ';
      return { ...part, depth, checked, kind: 'item', text: text.replace(CHECKBOX, '') };
    });
  }
  if (!('children' in node)) return [];
  const isItem = node.type === 'listItem';
  return node.children.flatMap((child, index) =>
    collect(child, depth + Number(isItem), lines, isItem && index === 0),
  );
}

/** Fields are often written one to a line, which Markdown joins into one paragraph. */
function splitAtFields({ line, endLine }: LineRange, lines: readonly string[]): LineRange[] {
  const starts = [line];
  for (let at = line + 1; at <= endLine; at++) {
    if (STARTS_FIELD.test(textOf({ line: at, endLine: at }, lines))) starts.push(at);
  }
  return starts.map((start, index) => ({
    line: start,
    endLine: (starts[index + 1] ?? endLine + 1) - 1,
  }));
}

function textOf({ line, endLine }: LineRange, lines: readonly string[]): string {
  return lines
    .slice(line - 1, endLine)
    .map((text) => text.replace(LINE_MARKS, '').trimEnd())
    .join('\n');
}

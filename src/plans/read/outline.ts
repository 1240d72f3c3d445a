import type { Nodes, Root } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { gfmFromMarkdown } from 'mdast-util-gfm';
import { gfm } from 'micromark-extension-gfm';
import type { Block } from './plan.js';

/** Only the block structure is wanted, and inline syntax is most of the parser's time. */
const OPTIONS = {
  extensions: [{ flow: gfm().flow ?? {}, disable: { null: ['definition'] } }],
  mdastExtensions: gfmFromMarkdown().filter(({ enter }) => enter?.table),
};
export const LINE_MARKS = /^(?:[ \t>]|[-+*][ \t]|\d{1,9}[.)][ \t]){0,40}/;
const TABLE_RULE = /^[\s>|:-]+$/;
const MOST_REMEMBERED = 2000;
const LONGEST_REMEMBERED = 1000;

export type Shape = Pick<Block, 'kind' | 'depth' | 'line' | 'endLine'>;

/** Without their words, most pieces of a document are the same few outlines. */
const remembered = new Map<string, Shape[] | null>();

/** Where the blocks of a Markdown document lie. */
export function readShapes(lines: readonly string[]): Shape[] {
  const outline = lines.map((line, index) => outlineOf(line, lines[index + 1] ?? ''));
  const cuts = outline.flatMap((_, index) => (mayStartPiece(outline, index) ? [index] : []));
  const shapes: Shape[] = [];
  for (let first = 0, count = 1; first < cuts.length;) {
    const [start = 0, end] = [cuts[first], cuts[first + count]];
    const piece = shapesOf(outline.slice(start, end), end !== undefined);
    for (const shape of piece ?? []) {
      shapes.push({ ...shape, line: shape.line + start, endLine: shape.endLine + start });
    }
    [first, count] = piece === null ? [first, count * 2] : [first + count, 1];
  }
  return shapes;
}

function mayStartPiece(outline: readonly string[], index: number): boolean {
  const [previous = '', line = ''] = [outline[index - 1], outline[index]];
  const isNextNumber = /^\d+\. x$/.test(line) && /^(?:\d+\. | {3})/.test(previous);
  return (
    index === 0 ||
    isNextNumber ||
    /^(?:[-*] |#+ )x$/.test(line) ||
    (previous === '' && /^\S/.test(line))
  );
}

/** Null when the piece ends inside code or HTML, which then swallows a heading put after it. */
function shapesOf(piece: readonly string[], hasMore: boolean): Shape[] | null {
  const text = `${piece.join('\n')}\n${hasMore ? '# x' : ''}`;
  const known = remembered.get(text);
  if (known !== undefined) return known;
  const root: Root = fromMarkdown(text, OPTIONS);
  const isOpen = hasMore && root.children.pop()?.type !== 'heading';
  const shapes = isOpen ? null : collect(root, 0, false);
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  if (text.length <= LONGEST_REMEMBERED) remembered.set(text, shapes);
  return shapes;
}

/** A line cut down to what decides its place in the structure. */
function outlineOf(line: string, next: string): string {
  const written = LINE_MARKS.exec(line)?.[0] ?? '';
  const rest = line.slice(written.length);
  if (rest === '' || (TABLE_RULE.test(rest) && !rest.includes('>'))) {
    return written + rest.replace(/-{4,}/g, '---').slice(0, 500);
  }
  if (/^(?:```|~~~|<|[=*_ ]+$)/.test(rest) || /-->|<\/(?:pre|script|style)>/i.test(rest)) {
    return written + (rest.length > 200 ? `${rest.slice(0, 100)} ${rest.slice(-100)}` : rest);
  }
  if (rest.includes('|') && next.includes('-') && TABLE_RULE.test(next)) {
    const cells = rest.replace(/(?:\\\||[^|])+/g, (cell) => (cell.trim() ? 'x' : ''));
    return written + cells.slice(0, 500);
  }
  return `${written}${/^#{1,6}\s/.exec(rest)?.[0] ?? ''}x`;
}

function collect(node: Nodes, depth: number, opensItem: boolean): Shape[] {
  const range = { line: node.position?.start.line ?? 1, endLine: node.position?.end.line ?? 1 };
  if (node.type === 'heading') return [{ ...range, kind: 'heading', depth: node.depth }];
  if (node.type === 'tableRow') return [{ ...range, kind: 'row', depth: depth + 1 }];
  if (node.type === 'paragraph')
    return [{ ...range, kind: opensItem ? 'item' : 'paragraph', depth }];
  if (!('children' in node)) return [];
  const isItem = node.type === 'listItem';
  return node.children.flatMap((child, index) =>
    collect(child, depth + Number(isItem), isItem && index === 0),
  );
}

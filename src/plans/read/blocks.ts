import { withoutMarkup } from './inline.js';
import { LINE_MARKS, readShapes, type Shape } from './outline.js';
import type { Block, LineRange, Section } from './plan.js';

const CHECKBOX = /^\[([ x])\]\s+/i;
const STARTS_FIELD =
  /^(?:\*\*[^*]{1,60}(?::\*\*|\*\*:)|[*_]{0,2}[a-z]+(?:[ -][a-z]+){0,2}(?:[*_]{0,2}: |:[*_]{1,2} ))/i;

export function readBlocks(lines: readonly string[], skippedLines: number): Block[] {
  const shapes = readShapes(lines.map((line, index) => (index < skippedLines ? '' : line)));
  const open: Block[] = [];
  let headings: string[] = [];
  return shapes.flatMap((shape) => {
    if (shape.kind !== 'heading') return blocksOf(shape, lines, headings);
    const { kind, depth, line, endLine } = shape;
    const text = textOf({ line, endLine: line }, lines).replace(/^#+\s+|\s#+$/g, '');
    while ((open.at(-1)?.depth ?? 0) >= depth) open.pop();
    const above = headings.slice(0, open.length);
    const block = { kind, depth, line, endLine, text, checked: null, headings: above };
    open.push(block);
    headings = [...above, withoutMarkup(text)];
    return [block];
  });
}

export function readSections(blocks: readonly Block[], lineCount: number): Section[] {
  const headings = blocks.filter(({ kind }) => kind === 'heading');
  return headings.map(({ text, depth, line }) => {
    const next = headings.find((other) => other.line > line && other.depth <= depth);
    return { title: withoutMarkup(text), depth, line, endLine: next ? next.line - 1 : lineCount };
  });
}

function blocksOf(shape: Shape, lines: readonly string[], headings: string[]): Block[] {
  return splitAtFields(shape, lines).map(({ line, endLine }, index) => {
    const kind = index === 0 ? shape.kind : 'paragraph';
    const written = textOf({ line, endLine }, lines);
    const box = kind === 'item' ? CHECKBOX.exec(written) : null;
    const text = written.slice(box?.[0].length ?? 0);
    const checked = box ? box[1] !== ' ' : null;
    // A field at the margin belongs to no list, though Markdown joins it to the item above.
    const depth = index > 0 && /^\S/.test(lines[line - 1] ?? '') ? 0 : shape.depth;
    return { kind, depth, line, endLine, text, checked, headings };
  });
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

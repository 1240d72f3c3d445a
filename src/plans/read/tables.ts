import { withoutMarkup } from './inline.js';
import type { Block } from './plan.js';

export interface Cell {
  /** The title of its column. */
  label: string;
  text: string;
}

/** The cells of every row that lies below a header. */
export function readCells(blocks: readonly Block[]): Map<Block, Cell[]> {
  const cells = new Map<Block, Cell[]>();
  let labels: string[] = [];
  blocks.forEach((block, index) => {
    if (block.kind !== 'row') return;
    const texts = block.text
      .replace(/^\||\|$/g, '')
      .split(/(?<!\\)\|/)
      .map((text) => text.trim());
    // Only under a header is there a line between two rows.
    const previous = blocks[index - 1];
    const gap = previous && cells.has(previous) ? 1 : 2;
    if (previous?.kind !== 'row' || block.line > previous.line + gap)
      labels = texts.map(withoutMarkup);
    else
      cells.set(
        block,
        labels.map((label, column) => ({ label, text: texts[column] ?? '' })),
      );
  });
  return cells;
}

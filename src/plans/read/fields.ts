import { labelOf, toEntry } from './inline.js';
import type { Block, Entry } from './plan.js';

interface Field {
  label: string;
  /** What follows the label on its own line, then each block that belongs to it. */
  entries: Entry[];
}

/** Finds "**Files:** …", "Files: …" and "### Files", whose label matches. */
export function readFields(blocks: readonly Block[], name: RegExp): Field[] {
  const fields: Field[] = [];
  blocks.forEach((block, index) => {
    const found = labelOf(block);
    if (found === null || !name.test(found.label)) return;
    const own = found.rest.text === '' ? [] : [found.rest];
    const below = blocksBelow(blocks, index, own.length === 0).map(toEntry);
    fields.push({ label: found.label, entries: [...own, ...below] });
  });
  return fields;
}

export function readEntries(blocks: readonly Block[], name: RegExp): Entry[] {
  const entries = readFields(blocks, name).flatMap((field) => field.entries);
  return [...new Map(entries.map((entry) => [entry.line, entry])).values()];
}

function blocksBelow(blocks: readonly Block[], start: number, isBare: boolean): Block[] {
  const [owner, ...rest] = blocks.slice(start);
  if (owner === undefined) return [];
  const end = rest.findIndex((block, index) => {
    if (block.kind === 'heading') return owner.kind !== 'heading' || block.depth <= owner.depth;
    if (owner.kind === 'heading' || block.depth > owner.depth) return false;
    return !(isBare && index === 0 && block.kind === 'paragraph' && labelOf(block) === null);
  });
  return rest.slice(0, end === -1 ? undefined : end).filter(({ kind }) => kind !== 'heading');
}

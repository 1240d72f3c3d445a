import type { Block, Entry, LineRange } from './plan.js';

const CODE_SPAN = /(?<!`)(`{1,3})(?!`)[^]{1,1000}?(?<!`)\1(?!`)/g;
const QUOTATION = /"[^"\n]{1,300}"|“[^”\n]{1,300}”/g;
const BOLD_LABEL = /^\*\*([^*\n]{1,80}?)(?:[:.]\*\*|\*\*(?: \([^)\n]{0,80}\))?:|\*\*$)\s*/;
const PLAIN_LABEL = /^[*_]{0,2}([a-z][a-z -]{1,30})(?::[*_]{0,2}|[*_]{1,2}:)(?:\s+|$)/i;

interface Labelled {
  label: string;
  rest: Entry;
}

const labels = new WeakMap<Block, Labelled | null>();

/** Keeps offsets and line ends, so that a match can be traced to its line. */
export const blank = (text: string): string => text.replace(/[^\n]/g, ' ');

export const withoutCode = (text: string): string => text.replace(CODE_SPAN, blank);

/** What the author says, as opposed to what they quote. */
export const ownWords = (text: string): string => withoutCode(text).replace(QUOTATION, blank);

export const withoutAsides = (text: string): string =>
  text.replace(/\([^()]*\)/g, blank).replace(/\([^()]*\)/g, blank);

export function withoutMarkup(text: string): string {
  return text
    .replace(/\[([^[\]]*)\]\([^()]*\)/g, '$1')
    .replace(/[*`]/g, '')
    .trim();
}

export function lineAt(entry: Entry, offset: number): number {
  return entry.line + entry.text.slice(0, offset).split('\n').length - 1;
}

export const holds = (range: LineRange, line: number): boolean =>
  range.line <= line && line <= range.endLine;

export const toEntry = ({ text, line, endLine }: Entry): Entry => ({ text, line, endLine });

/** Splits "**Files:** a.ts" into its label and the rest. A heading is all label. */
export function labelOf(block: Block): Labelled | null {
  const known = labels.get(block);
  if (known !== undefined) return known;
  const found = splitLabel(block);
  labels.set(block, found);
  return found;
}

function splitLabel(block: Block): Labelled | null {
  if (block.kind === 'heading') {
    return { label: withoutMarkup(block.text), rest: { ...toEntry(block), text: '' } };
  }
  const [whole, label] = BOLD_LABEL.exec(block.text) ?? PLAIN_LABEL.exec(block.text) ?? [];
  if (whole === undefined || label === undefined) return null;
  const line = lineAt(block, whole.length);
  return { label, rest: { text: block.text.slice(whole.length), line, endLine: block.endLine } };
}

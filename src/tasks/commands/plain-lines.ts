import { fromMarkdown } from 'mdast-util-from-markdown';

const QUOTING_TAG = /<(\/?)(?:blockquote|code|pre|details)\b/gi;

/** What the HTML so far has left open. Both can span the blank lines that end an HTML block. */
interface OpenHtml {
  quotes: number;
  isInComment: boolean;
}

/** The lines, from 1, that start in top-level prose, outside any HTML that quotes or hides it. */
export function plainLineNumbers(markdown: string): Set<number> {
  const numbers = new Set<number>();
  let open: OpenHtml = { quotes: 0, isInComment: false };
  // A line of dashes, as above a mail's signature, makes a heading of the paragraph before it.
  const nodes = fromMarkdown(markdown).children.flatMap((block) =>
    block.type === 'paragraph' || block.type === 'heading' ? block.children : [block],
  );
  for (const node of nodes) {
    if (node.type === 'html') open = afterHtml(open, node.value);
    const isPlain = node.type === 'text' && open.quotes === 0 && !open.isInComment;
    if (!isPlain || node.position === undefined) continue;
    const { start, end } = node.position;
    const first = startsLine(markdown, start) ? start.line : start.line + 1;
    for (let line = first; line <= end.line; line++) numbers.add(line);
  }
  return numbers;
}

function startsLine(
  markdown: string,
  { offset = 0, column }: { offset?: number; column: number },
): boolean {
  return markdown.slice(offset - column + 1, offset).trim() === '';
}

function afterHtml(open: OpenHtml, html: string): OpenHtml {
  const text = (open.isInComment ? `<!--${html}` : html).replace(/<!--.*?-->/gs, '');
  const [visible = '', ...hidden] = text.split('<!--');
  let { quotes } = open;
  for (const [, slash] of visible.matchAll(QUOTING_TAG)) {
    quotes = Math.max(0, quotes + (slash === '' ? 1 : -1));
  }
  return { quotes, isInComment: hidden.length > 0 };
}

import { fromMarkdown } from 'mdast-util-from-markdown';

const COMMAND = /^ {0,3}\/review(?:[ \t\u00a0]+(.*))?$/i;
const MOST_COMMANDS = 20;
/** Markdown that is built to be slow to parse is long; a comment with a command is not. */
const PARSED_CHARACTERS = 16_000;

export interface CommandLine {
  /** What follows `/review` on its line. */
  words: string;
  /** The lines below it, up to the next command. */
  below: string;
}

/** The commands in a comment: at the start of a line of plain text, so never in a quote or code. */
export function findCommands(comment: string): CommandLine[] {
  if (!/\/review/i.test(comment)) return [];
  const lines = comment
    .replace(/^\uFEFF/, '')
    .slice(0, PARSED_CHARACTERS)
    .split(/\r\n?|\n/);
  const plain = plainLineNumbers(lines.join('\n'));
  const starts = lines
    .map((line, index) => ({ index, match: COMMAND.exec(line.trimEnd()) }))
    .filter(({ index, match }) => match !== null && plain.has(index + 1));
  return starts.slice(0, MOST_COMMANDS).map(({ index, match }, position) => ({
    words: match?.[1]?.trim() ?? '',
    below: lines
      .slice(index + 1, starts[position + 1]?.index)
      .join('\n')
      .trim(),
  }));
}

/** The lines that start in a top-level paragraph's own text, outside any HTML that quotes it. */
function plainLineNumbers(markdown: string): Set<number> {
  const numbers = new Set<number>();
  let depth = 0;
  for (const block of fromMarkdown(markdown).children) {
    for (const node of block.type === 'paragraph' ? block.children : [block]) {
      if (node.type === 'html') depth = Math.max(0, depth + quotingDepthOf(node.value));
      if (node.type !== 'text' || node.position === undefined || depth > 0) continue;
      const { start, end } = node.position;
      for (let line = start.line; line <= end.line; line++) {
        const startsLine =
          line > start.line ||
          markdown.slice((start.offset ?? 0) - start.column + 1, start.offset).trim() === '';
        if (startsLine) numbers.add(line);
      }
    }
  }
  return numbers;
}

function quotingDepthOf(html: string): number {
  const tags = [...html.matchAll(/<(\/?)(?:blockquote|code|pre|details)\b/gi)];
  return tags.reduce((depth, [, slash]) => depth + (slash === '' ? 1 : -1), 0);
}

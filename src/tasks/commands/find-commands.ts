import { plainLineNumbers } from './plain-lines.js';

const COMMAND = /^ {0,3}\/review[.,:;!?…]*(?:[ \t\u00a0]+(.*))?$/i;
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
  const lines = firstLinesOf(comment);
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

/** A line that was cut short could read as another command, so it is left out whole. */
function firstLinesOf(comment: string): string[] {
  const text = comment.replace(/^\uFEFF/, '');
  const lines = text.slice(0, PARSED_CHARACTERS).split(/\r\n?|\n/);
  return text.length > PARSED_CHARACTERS ? lines.slice(0, -1) : lines;
}

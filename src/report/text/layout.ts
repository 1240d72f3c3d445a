import picocolors from 'picocolors';
import { revealHidden } from '../hidden-characters.js';
import { plainText } from './plain-text.js';

export interface TextOptions {
  colour: boolean;
  width: number;
  verbose: boolean;
}

export interface Layout extends Omit<TextOptions, 'colour'> {
  colours: ReturnType<typeof picocolors.createColors>;
}

const NARROWEST = 40;
const WIDEST = 120;

export function layoutFor({ colour, width, verbose }: TextOptions): Layout {
  return {
    colours: picocolors.createColors(colour),
    // A terminal that does not know its size reports no columns.
    width: width > 0 ? Math.min(WIDEST, Math.max(NARROWEST, width)) : 80,
    verbose,
  };
}

/** Untrusted text as safe lines. The first starts with `lead`, and the rest hang below its end. */
export function wrap(text: string, { width }: Layout, lead = ''): string[] {
  const hanging = ' '.repeat(lead.length);
  return (
    revealHidden(text)
      .trim()
      .split('\n')
      .flatMap((line) => wrapLine(line.replaceAll('\t', '  '), width - lead.length))
      // Wrapping can bring a command to the start of a line, so this comes last.
      .map((line, index) => plainText(`${index === 0 ? lead : hanging}${line}`).trimEnd())
  );
}

export function titled(title: string, lines: readonly string[], layout: Layout): string[] {
  return lines.length === 0 ? [] : [layout.colours.bold(title), ...lines];
}

/** Blocks with a blank line between them, leaving out the empty ones. */
export function joinParagraphs(blocks: readonly (readonly string[])[]): string {
  const filled = blocks.filter((lines) => lines.length > 0);
  return `${filled.map((lines) => lines.join('\n')).join('\n\n')}\n`;
}

/** A word that is too long stays whole, so that a path or an address can still be clicked. */
function wrapLine(line: string, width: number): string[] {
  const lines: string[] = [];
  let current = '';
  for (const word of line.trimEnd().match(/ *[^ ]+/g) ?? []) {
    if (current !== '' && current.length + word.length > width) {
      lines.push(current);
      current = word.trimStart();
    } else {
      current += word;
    }
  }
  return [...lines, current];
}

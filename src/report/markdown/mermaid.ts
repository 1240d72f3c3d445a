import { shorten } from '../../support/words.js';
import { revealOnOneLine } from '../hidden-characters.js';

/** Mermaid reads directives, Markdown, HTML, icons and mathematics even inside quotes. */
export function mermaidText(text: string, length: number): string {
  return revealOnOneLine(shorten(text, length))
    .replace(/[^\p{L}\p{M}\p{N} ,./()'+…_-]+|:|(?<![\p{L}\p{N}])_+|_+(?![\p{L}\p{N}])/gu, ' ')
    .replace(/(?<=www)\./gi, ' ')
    .replace(/ +/g, ' ')
    .trim();
}

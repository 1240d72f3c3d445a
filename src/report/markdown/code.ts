import { shorten } from '../../support/words.js';
import { revealHidden, revealOnOneLine } from '../hidden-characters.js';
import { breakBracketCommands } from '../text/plain-text.js';

const SPAN_LENGTH = 400;

/** Code that is safe anywhere in a line. In a table, pass it through `tableCell` as well. */
export function codeSpan(text: string): string {
  const code = showableCode(revealOnOneLine(shorten(text, SPAN_LENGTH))) || ' ';
  const fence = '`'.repeat(longestBacktickRun(code) + 1);
  const padding = /^[` ]|[` ]$/.test(code) && code.trim() !== '' ? ' ' : '';
  return `${fence}${padding}${code}${padding}${fence}`;
}

/** Code to be read. `language` must be trusted: see `languageOf`. */
export function codeBlock(text: string, language = ''): string {
  const code = showableCode(text);
  const block = fenceVerbatim(code, language);
  return startsCommand(code) ? block.replace(/^/gm, '> ') : block;
}

/** A fence that nothing inside it can close. */
export function fenceVerbatim(code: string, label: string): string {
  const fence = '`'.repeat(Math.max(3, longestBacktickRun(code) + 1));
  return code === '' ? `${fence}${label}\n${fence}` : `${fence}${label}\n${code}\n${fence}`;
}

export function showableCode(code: string): string {
  return breakBracketCommands(revealHidden(code)).replace(/(`{32})`+/g, '$1…');
}

/** GitHub's parser stops counting backticks at 80 in a span and 255 in a fence. */
export function isFenceable(code: string): boolean {
  return longestBacktickRun(code) < 80;
}

/** Such code goes in a block quote, which moves it off the line's start and leaves it intact. */
export function startsCommand(code: string): boolean {
  return /^[^\S\n]*(?:::|\/review)/im.test(code);
}

/** GitHub draws or applies some labels (mermaid, math, suggestion), so only these are kept. */
const LANGUAGES = new Set(
  `bash c cpp cs css diff go html java javascript js json jsx kt php py python r rb rs ruby rust sh
   sql swift toml ts tsx typescript xml yaml yml`.split(/\s+/),
);

/** The fence label for a path or a language's name, or none. */
export function languageOf(name: string): string {
  const ending = name.slice(name.lastIndexOf('.') + 1).toLowerCase();
  return LANGUAGES.has(ending) ? ending : '';
}

function longestBacktickRun(code: string): number {
  return (code.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}

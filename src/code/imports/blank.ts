import { extensionOf } from '../../support/paths.js';
import { blankJavaScript, blankOutsideScripts } from './blank-javascript.js';
import { emptied, spaces } from './spaces.js';

const SLASHES = String.raw`//.*|/\*[^]*?(?:\*/|$)`;
const HASH = '#.*';
const onOneLine = (quote: string): string => String.raw`${quote}(?:[^${quote}\\\n]|\\[^])*${quote}`;
const onManyLines = (quote: string): string => String.raw`${quote}(?:[^${quote}\\]|\\[^])*${quote}`;
const tripled = (quote: string): string => String.raw`${quote}{3}(?:[^\\]|\\[^])*?${quote}{3}`;
/** Short, so that a Rust lifetime or a C++ digit separator opens nothing. */
const CHARACTER = String.raw`'(?:[^'\\\n]|\\[^\n][^'\n]{0,8})'`;

function syntax(comments: string, ...strings: string[]): RegExp {
  return new RegExp(`(${comments})|${strings.join('|')}`, 'g');
}

const SYNTAXES: readonly [extensions: RegExp, syntax: RegExp][] = [
  [/^pyi?$/, syntax(HASH, tripled('"'), tripled("'"), onOneLine('"'), onOneLine("'"))],
  [/^go$/, syntax(SLASHES, '`[^`]*`', onOneLine('"'), CHARACTER)],
  [/^java$/, syntax(SLASHES, tripled('"'), onOneLine('"'), CHARACTER)],
  [/^rs$/, syntax(SLASHES, String.raw`\bb?r(#*)"[^]*?"\2`, onManyLines('"'), CHARACTER)],
  [
    /^(?:[ch]|cc|hh|[ch]pp|[ch]xx)$/,
    syntax(SLASHES, String.raw`\bR"(\w*)\([^]*?\)\2"`, onOneLine('"'), CHARACTER),
  ],
  [
    /^php$/,
    syntax(
      String.raw`${SLASHES}|#(?!\[).*|\?>[^]*?(?:<\?|$)`,
      String.raw`<<<['"]?(\w+)['"]?\n[^]*?(?:\n[ \t]*\2\b|$)`,
      onManyLines('"'),
      onManyLines("'"),
    ),
  ],
  [
    /^(?:rb|rake)$/,
    syntax(
      String.raw`${HASH}|(?<!.)=begin[^]*?(?:\n=end|$)`,
      String.raw`<<[~-]?['"]?([A-Z_]+)\b[^]*?(?:\n[ \t]*\2\b|$)`,
      onOneLine('"'),
      onOneLine("'"),
    ),
  ],
];

/**
 * The text with comments and the contents of strings turned into spaces, so that a pattern finds
 * only code, at its own offset. Far faster than a parser. An unknown language is left as it is.
 */
export function blankNonCode(path: string, text: string): string {
  const extension = extensionOf(path);
  if (/^(?:[cm]?[jt]s|[jt]sx)$/.test(extension)) return blankJavaScript(text);
  if (/^(?:vue|svelte|astro)$/.test(extension)) return blankJavaScript(blankOutsideScripts(text));
  const pattern = SYNTAXES.find(([extensions]) => extensions.test(extension))?.[1];
  if (pattern === undefined) return text;
  return text.replace(pattern, (token: string, comment: string | undefined) =>
    comment === undefined ? emptied(token) : spaces(token),
  );
}

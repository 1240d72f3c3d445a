import { stripVTControlCharacters } from 'node:util';

const SPACE = /\p{Zs}/gu;
/** Zero-width spaces, soft hyphens and marks of direction. Joiners are letters in some scripts. */
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u2060\ufeff]/g;
const HYPHEN = /[\u2010\u2011]/g;
const BLANK = String.raw`[\t\p{Zs}\u00ad\u200b\u200e\u200f\u2060\ufeff]`;
/** Indentation, list marks and a key; and the blanks before a comment or the end of a line. */
const STRUCTURE = new RegExp(
  String.raw`^(?:${BLANK}|[-\u2010\u2011]){0,200}(?:[\w-]{1,100}${BLANK}*:${BLANK}*)?|${BLANK}{1,80}(?=#|$)`,
  'gmu',
);

/**
 * Text as it looks. What is pasted from a page, a word processor or a terminal has characters
 * that pass for a space, a hyphen or nothing, and that parsers take for letters.
 */
export function withPlainSpacing(text: string): string {
  return stripVTControlCharacters(text)
    .replace(SPACE, ' ')
    .replace(INVISIBLE, '')
    .replace(HYPHEN, '-');
}

/** The same for the parts of YAML that give it structure. A value, such as a path, may mean them. */
export function withPlainStructure(yaml: string): string {
  return yaml.replace(STRUCTURE, withPlainSpacing);
}

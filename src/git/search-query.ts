import { unique } from '../support/collections.js';
import { decodeAs, encodeAs } from '../support/decode-text.js';
import { LEGACY_ENCODINGS } from '../support/legacy-encodings.js';

/** A search for many names only ranks context, and other spellings would slow it down. */
const MOST_TERMS_RESPELLED = 12;
/** In a spelling, it stands for any control character but LF. No byte has this value. */
export const ANY_CONTROL = '\u0100';

/** Literal text, never a regular expression: the terms may come from a model. */
export interface SearchQuery {
  /** A line matches if it holds any of them. */
  terms: readonly string[];
  wholeWords?: boolean;
  ignoreCase?: boolean;
  /** Git pathspecs, such as `src/` or `*.go`. All files by default. */
  within?: readonly string[];
}

/** The bytes that the terms may have in a file, each byte as one character. */
export function spellingsOf({ terms }: SearchQuery): string[] {
  return unique([
    ...terms.map((term) => Buffer.from(term).toString('latin1')),
    ...(terms.length <= MOST_TERMS_RESPELLED ? terms.flatMap(otherSpellings) : []),
  ]);
}

export function escapePattern(term: string): string {
  return term.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}

/** In UTF-16, and in each older encoding that can write the term. */
function otherSpellings(term: string): string[] {
  const wide = Buffer.from(term, 'utf16le');
  // A pattern can hold neither NUL nor LF. Without its outer NULs it fits both byte orders of ASCII.
  const spellings = [wide, Buffer.from(wide).swap16()].map((bytes) =>
    bytes
      .toString('latin1')
      .replace(/^\0|\0$/g, '')
      .replace(/[\0\n\r]/g, ANY_CONTROL),
  );
  if (Buffer.byteLength(term) === term.length) return spellings;
  const older = LEGACY_ENCODINGS.flatMap(({ name }) => {
    const bytes = encodeAs(term, name);
    return decodeAs(bytes, name) === term ? bytes.toString('latin1') : [];
  });
  return [...spellings, ...older];
}

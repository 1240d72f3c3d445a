const HIDDEN = /(?![\n\t])[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}\u{E0100}-\u{E01EF}]/gu;

/** Writes control, bidirectional and invisible characters out, as in `<U+202E>`. */
export function revealHidden(text: string): string {
  return text
    .replace(/\r(?=\n|$)/g, '')
    .replace(HIDDEN, (character: string, offset: number, whole: string) =>
      joinsLetters(character, whole.charAt(offset - 1)) ? character : nameOf(character),
    );
}

/** The same for text that must stay on one line and keep its spaces, such as a path. */
export function revealOnOneLine(text: string): string {
  return revealHidden(text.replace(/[\r\n\t]/g, nameOf));
}

/** Emoji, Persian and Indic scripts need the two joiners. After ASCII they can only hide. */
function joinsLetters(character: string, previous: string): boolean {
  const isJoiner = character === '\u200C' || character === '\u200D';
  return isJoiner && previous > '\u00FF' && !/\p{Cf}/u.test(previous);
}

function nameOf(character: string): string {
  const digits = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  return `<U+${digits.padStart(4, '0')}>`;
}

import { digest } from './digest.js';

/**
 * How PNG, JPEG, GIF, WebP and WAV, PDF and the font formats start in base64. Other base64 stays
 * where it is, because it may be a program.
 */
const MEDIA_START = '(?=iVBORw0KGg|/9j/|R0lGOD|UklGR|JVBERi|d09G|AAEAAA|T1RUTw)';
const MEDIA_ADDRESS =
  '(?<=data:(?:(?:image|font|audio|video)/|application/(?:x-)?font)[\\w.+;=-]{1,60};base64,)';
const BLOB = new RegExp(
  `(?<=["'\`,(\\s=:>+-])(?:${MEDIA_ADDRESS}|${MEDIA_START})[A-Za-z0-9+/]{400}[A-Za-z0-9+/]*=*`,
  'g',
);
const LONG_LINE = 400;
const OMISSION = /\[\d+ KB of base64 omitted, [0-9a-f]{6}\]/;

/** Puts a short note in the place of each embedded image, font or sound. Every line stays. */
export function omitBlobs(text: string): string {
  if (!hasLongLine(text)) return text;
  return text.replace(BLOB, (blob) => {
    // The hash keeps a line whose picture changed different from the line that it replaces.

    return `[${Math.ceil(blob.length / 1024)} KB of base64 omitted, ${digest(blob, 6)}]`;
  });
}

/** Leaps to the last line end within reach, where a pattern would read every character. */
function hasLongLine(text: string): boolean {
  for (let start = 0; start + LONG_LINE <= text.length;) {
    const end = text.lastIndexOf('\n', start + LONG_LINE - 1);
    if (end < start) return true;
    start = end + 1;
  }
  return false;
}

/** Such text must never be written back, or the note would replace the picture. */
export function hasOmission(text: string): boolean {
  return OMISSION.test(text);
}

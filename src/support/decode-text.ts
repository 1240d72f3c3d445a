import { isUtf8 } from 'node:buffer';

const NEWLINE = 0x0a;
/** The length git looks at to tell text from binary. */
const SNIFF_BYTES = 8000;

/**
 * Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark. Any other line is
 * read as Latin-1, so that one odd line or file in a patch cannot spoil the rest.
 */
export function decodeText(bytes: Buffer): string {
  const encoding = detectUtf16(bytes);
  if (encoding !== null) return new TextDecoder(encoding).decode(bytes);
  const text = isUtf8(bytes) ? bytes.toString('utf8') : decodeLineByLine(bytes);
  return stripByteOrderMark(text);
}

export function isText(bytes: Buffer): boolean {
  return !decodeText(bytes.subarray(0, SNIFF_BYTES)).includes('\0');
}

export function stripByteOrderMark(text: string): string {
  return text.startsWith('\uFEFF') ? text.slice(1) : text;
}

/** Lines as git counts them, without their LF or CRLF. */
export function splitLines(text: string): string[] {
  const lines = text.split(/\r?\n/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

function detectUtf16(bytes: Buffer): 'utf-16le' | 'utf-16be' | null {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no mark, the sign is a start of ASCII characters that are each paired with a zero.
  const start = bytes.toString('latin1', 0, 16);
  if (start.length < 4) return null;
  if (/^(?:[\t\n\r -~]\0)+$/.test(start)) return 'utf-16le';
  return /^(?:\0[\t\n\r -~])+$/.test(start) ? 'utf-16be' : null;
}

function decodeLineByLine(bytes: Buffer): string {
  const lines: string[] = [];
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    lines.push(line.toString(isUtf8(line) ? 'utf8' : 'latin1'));
    start = end;
  }
  return lines.join('');
}

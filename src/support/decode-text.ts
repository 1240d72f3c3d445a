import { isUtf8 } from 'node:buffer';

/** Bytes 0x80 to 0x9f of Windows-1252, which `TextDecoder` gets wrong in some versions of Node. */
const WINDOWS_SIGNS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
/** The length git looks at to tell text from binary. */
const SNIFF_BYTES = 8000;

/**
 * Text as people save it: UTF-8 or UTF-16, with or without a byte-order mark. Any other bytes
 * are read as Windows' Latin-1, so that one odd word, name or file cannot spoil the rest.
 */
export function decodeText(bytes: Buffer): string {
  const encoding = detectUtf16(bytes);
  if (encoding !== null) return new TextDecoder(encoding).decode(bytes);
  const text = isUtf8(bytes) ? bytes.toString('utf8') : decodeMixed(bytes);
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

/** For documents, whose lines need not be counted as git does: a lone CR ends a line too. */
export function normaliseLineEnds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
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

function decodeMixed(bytes: Buffer): string {
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const original = Buffer.from(run, 'latin1');
    if (isUtf8(original)) return original.toString('utf8');
    return run.replace(/[\x80-\x9f]/g, (sign) => WINDOWS_SIGNS.charAt(sign.charCodeAt(0) - 0x80));
  });
}

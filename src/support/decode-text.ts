import { isUtf8 } from 'node:buffer';
import { detectEncoding } from './detect-encoding.js';
import { iconv } from './encoding-libraries.cjs';
import { WESTERN } from './legacy-encodings.js';

/** Bytes 0x80 to 0x9f of Windows-1252, which `TextDecoder` gets wrong in some versions of Node. */
const WINDOWS_SIGNS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const MIXED = 'mixed';

/**
 * Text as people save it: Unicode, with or without a byte-order mark, or an older encoding, which
 * is `declared` or detected. Bytes that fit no encoding are read as in `decodeMixed`.
 */
export function decodeText(bytes: Buffer, declared?: string): string {
  return decodeAs(bytes, encodingOf(bytes, declared) ?? MIXED);
}

/** Null if the bytes read well in none. */
export function encodingOf(bytes: Buffer, declared?: string): string | null {
  const wide = detectWide(bytes);
  if (wide !== null) return wide;
  if (isUtf8(bytes)) return 'utf-8';
  if (isMostlyUtf8(bytes)) return MIXED;
  const detected = detectEncoding(bytes, declared);
  return detected === WESTERN ? MIXED : detected;
}

export function decodeAs(bytes: Buffer, encoding: string): string {
  if (encoding === 'utf-8' || encoding === MIXED) return stripByteOrderMark(decodeMixed(bytes));
  if (encoding.startsWith('utf-16')) return new TextDecoder(encoding).decode(bytes);
  return iconv().decode(bytes, encoding);
}

/** A character that the encoding lacks comes out as another, so decode the result to be sure. */
export function encodeAs(text: string, encoding: string): Buffer {
  return encoding === 'utf-8'
    ? Buffer.from(text)
    : iconv().encode(text, encoding === MIXED ? WESTERN : encoding);
}

/**
 * UTF-8, with any other bytes read as Windows' Latin-1. It suits what has many authors, such as a
 * list of paths: one odd name cannot spoil the rest, and each reads the same in every list.
 */
export function decodeMixed(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => {
    const original = Buffer.from(run, 'latin1');
    if (isUtf8(original)) return original.toString('utf8');
    return run.replace(/[\x80-\x9f]/g, (sign) => WINDOWS_SIGNS.charAt(sign.charCodeAt(0) - 0x80));
  });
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

function detectWide(bytes: Buffer): string | null {
  const mark = bytes.toString('hex', 0, 4);
  if (mark === 'fffe0000') return 'utf-32le';
  if (mark === '0000feff') return 'utf-32be';
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // With no mark, the sign is a start of ASCII characters that are each paired with a zero.
  const start = bytes.toString('latin1', 0, 16);
  if (start.length < 4) return null;
  if (/^(?:[\t\n\r -~]\0)+$/.test(start)) return 'utf-16le';
  return /^(?:\0[\t\n\r -~])+$/.test(start) ? 'utf-16be' : null;
}

/** A file in UTF-8 that somebody has pasted a few other bytes into. */
function isMostlyUtf8(bytes: Buffer): boolean {
  let balance = 0;
  for (const [run] of bytes.toString('latin1').matchAll(/[\x80-\xff]+/g)) {
    balance += isUtf8(Buffer.from(run, 'latin1')) ? run.length : -run.length;
  }
  return balance > 0;
}

import { decodeAs, encodingOf } from './decode-text.js';

/** The length git looks at to tell text from binary. */
export const SNIFF_BYTES = 8000;
/** Compressed and encrypted bytes hold about 11%, and compiled programs far more. */
const MOST_CONTROLS = 0.05;
// eslint-disable-next-line no-control-regex -- they are what is counted
const CONTROLS = /[\0-\x08\x0e-\x1a\x1c-\x1f]/g;

/** Why bytes give no text. */
export type Obstacle = 'binary' | 'undecodable';

/**
 * The text that bytes hold. Git calls a file binary for a single NUL, which a comment can hide,
 * and calls ciphertext without one text. This goes by the share of control characters.
 */
export function readText(
  bytes: Buffer,
  declared?: string,
): { text: string } | { obstacle: Obstacle } {
  if (isBinaryInAnyEncoding(bytes)) return { obstacle: 'binary' };
  const encoding = encodingOf(bytes, declared);
  if (encoding === null) return { obstacle: bytes.includes(0) ? 'binary' : 'undecodable' };
  const text = decodeAs(bytes, encoding);
  return isBinary(text.slice(0, SNIFF_BYTES)) ? { obstacle: 'binary' } : { text };
}

export function isBinaryInAnyEncoding(bytes: Buffer): boolean {
  if (!bytes.subarray(0, SNIFF_BYTES).includes(0)) return false;
  const start = bytes.toString('latin1', 0, SNIFF_BYTES);
  const isWide = /^(?:\xff\xfe|\xfe\xff|\0\0\xfe\xff|(?:[\t-~]\0){2}|(?:\0[\t-~]){2})/.test(start);
  return !isWide && isBinary(start);
}

function isBinary(start: string): boolean {
  if (!start.includes('\0')) return false;
  const controls = start.match(CONTROLS)?.length ?? 0;
  const isStray = controls === 1 && /^[\t-~]+\0[\t-~]*\n/.test(start);
  return !isStray && controls > start.length * MOST_CONTROLS;
}

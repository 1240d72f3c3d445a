import { ANY_CONTROL } from './search-query.js';

/**
 * One bit for each run of three bytes in a file. A spelling that has a run whose bit is not set
 * cannot be in the file, which spares a search nearly all files.
 */
export type Signature = Uint8Array;

const LEAST_BITS = 2 ** 8;
const MOST_BITS = 2 ** 18;
/** Letters lose their case and control characters their identity, as a search may ignore both. */
const FOLDED = Uint8Array.from({ length: 256 }, (_, byte) => {
  if (byte < 0x20) return 0;
  return byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte;
});

export function signatureOf(bytes: Uint8Array): Signature {
  const bits = 2 ** Math.floor(Math.log2(Math.min(Math.max(bytes.length, LEAST_BITS), MOST_BITS)));
  const signature = new Uint8Array(bits / 8);
  const [mask, length] = [(bits - 1) | 0, bytes.length];
  for (let index = 0, run = 0; index < length; index++) {
    run = extend(run, bytes[index] ?? 0);
    const bit = hashOf(run) & mask;
    signature[bit >>> 3] = (signature[bit >>> 3] ?? 0) | (1 << (bit & 7));
  }
  return signature;
}

/** The hashes that a file with this spelling has. One of under three bytes rules no file out. */
export function hashesOf(spelling: string): number[] {
  const bytes = Buffer.from(spelling.replaceAll(ANY_CONTROL, '\0'), 'latin1');
  let run = 0;
  return Array.from(bytes, (byte) => hashOf((run = extend(run, byte)))).slice(2);
}

export function hasAll(signature: Signature, hashes: readonly number[]): boolean {
  const mask = signature.length * 8 - 1;
  for (const hash of hashes) {
    if (((signature[(hash & mask) >>> 3] ?? 0) & (1 << (hash & 7))) === 0) return false;
  }
  return true;
}

function extend(run: number, byte: number): number {
  return ((run << 8) | (FOLDED[byte] ?? 0)) & 0xffffff;
}

function hashOf(run: number): number {
  return Math.imul(run, 0x9e3779b1) >>> 14;
}

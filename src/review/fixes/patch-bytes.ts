import { isUtf8 } from 'node:buffer';
import { decodeText } from '../../support/decode-text.js';
import { applyFix, type LineEdit } from './apply-fix.js';

/** The bytes with one edit and all else untouched, or null if their encoding cannot hold it. */
export function patchBytes(bytes: Buffer, edit: LineEdit): Buffer | null {
  const wanted = applyFix(decodeText(bytes), edit);
  const swapped = (some: Buffer): Buffer => Buffer.from(some).swap16();
  const candidates = [patchNarrow(bytes, edit)];
  if (bytes.length % 2 === 0) {
    candidates.push(patchWide(bytes, edit), swapped(patchWide(swapped(bytes), edit)));
  }
  // The file's encoding is the one in which the result reads as it should.
  return candidates.find((candidate) => decodeText(candidate) === wanted) ?? null;
}

/** One character a byte, so that bytes which are not valid text survive. */
function patchNarrow(bytes: Buffer, edit: LineEdit): Buffer {
  const encoded = isUtf8(bytes) ? Buffer.from(edit.fix) : encodeWindows(edit.fix);
  const narrow = { ...edit, fix: encoded.toString('latin1') };
  return Buffer.from(applyAfterMark(bytes.toString('latin1'), '\xEF\xBB\xBF', narrow), 'latin1');
}

function patchWide(bytes: Buffer, edit: LineEdit): Buffer {
  return Buffer.from(applyAfterMark(bytes.toString('utf16le'), '\uFEFF', edit), 'utf16le');
}

function applyAfterMark(text: string, mark: string, edit: LineEdit): string {
  const start = text.startsWith(mark) ? mark.length : 0;
  return text.slice(0, start) + applyFix(text.slice(start), edit);
}

function encodeWindows(text: string): Buffer {
  const signs = Array.from({ length: 256 }, (_, byte) => decodeText(Buffer.of(byte)));
  return Buffer.from(Array.from(text, (sign) => Math.max(0, signs.indexOf(sign))));
}

import { decodeAs, encodeAs, encodingOf } from '../support/decode-text.js';
import { WESTERN } from '../support/legacy-encodings.js';
import { applyFix, type LineEdit } from './apply-fix.js';

/** The bytes with one edit and all else untouched, or null if their encoding cannot hold it. */
export function patchBytes(bytes: Buffer, edit: LineEdit, declared?: string): Buffer | null {
  const encoding = encodingOf(bytes, declared) ?? WESTERN;
  const patched = patchIn(encoding, bytes, edit);
  const isRight =
    patched && decodeAs(patched, encoding) === applyFix(decodeAs(bytes, encoding), edit);
  return isRight ? patched : null;
}

function patchIn(encoding: string, bytes: Buffer, edit: LineEdit): Buffer | null {
  if (!encoding.startsWith('utf-16')) return patchNarrow(bytes, edit, encoding);
  if (bytes.length % 2 !== 0) return null;
  const swapped = (some: Buffer): Buffer => Buffer.from(some).swap16();
  return encoding === 'utf-16le'
    ? patchWide(bytes, edit)
    : swapped(patchWide(swapped(bytes), edit));
}

/** One character a byte, so that other lines survive even where encoding them again would not. */
function patchNarrow(bytes: Buffer, edit: LineEdit, encoding: string): Buffer {
  const narrow = { ...edit, fix: encodeAs(edit.fix, encoding).toString('latin1') };
  return Buffer.from(applyAfterMark(bytes.toString('latin1'), '\xEF\xBB\xBF', narrow), 'latin1');
}

function patchWide(bytes: Buffer, edit: LineEdit): Buffer {
  return Buffer.from(applyAfterMark(bytes.toString('utf16le'), '\uFEFF', edit), 'utf16le');
}

function applyAfterMark(text: string, mark: string, edit: LineEdit): string {
  const start = text.startsWith(mark) ? mark.length : 0;
  return text.slice(0, start) + applyFix(text.slice(start), edit);
}

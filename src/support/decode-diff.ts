import { isUtf8 } from 'node:buffer';
import { decodeAs, decodeMixed, decodeText, encodingOf } from './decode-text.js';

/** A diff holds each file's own bytes, so one diff may hold several encodings. */
export function decodeDiff(bytes: Buffer): string {
  if (isUtf8(bytes) || /^utf-/.test(encodingOf(bytes) ?? '')) return decodeText(bytes);
  const sections = bytes.toString('latin1').split(/(?<=\n)(?=diff -|Index: )/);
  return sections.map(decodeSection).join('');
}

function decodeSection(section: string): string {
  const start = section.indexOf('\n@@ ') + 1;
  const header = decodeMixed(Buffer.from(section.slice(0, start), 'latin1')).replace(/^\uFEFF/, '');
  const hunks = Buffer.from(section.slice(start), 'latin1');
  const encoding = encodingOf(hunks);
  if (encoding !== null) return header + decodeAs(hunks, encoding);
  if (!header.startsWith('diff --git ')) return header + decodeMixed(hunks);
  // As git writes a file that it cannot show, so that the file is not taken for read.
  return header.replace(/^--- [^]*/m, 'Binary files differ\n');
}

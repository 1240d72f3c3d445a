import { isUtf8 } from 'node:buffer';
import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { decodeAs, decodeMixed, decodeText, encodingOf } from './decode-text.js';
import { messageOf, UsageError } from './errors.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
};

/** Reads a file that the user named, or standard input for `-`. `kind` is for messages, and a `diff` is decoded file by file. */
export async function readUserFile(path: string, kind: string, maxBytes: number): Promise<string> {
  const stream: Readable = path === '-' ? process.stdin : createReadStream(path);
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of stream as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > maxBytes) break;
      chunks.push(chunk);
    }
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
    throw new UsageError(`Cannot read the ${kind} ${path}: ${cause}.`, 'Check the path.');
  }
  if (size > maxBytes) {
    const limit = `${maxBytes / 2 ** 20} MB`;
    throw new UsageError(`The ${kind} ${path} is larger than ${limit}.`, 'Use a smaller one.');
  }
  return (kind === 'diff' ? decodeDiff : decodeText)(Buffer.concat(chunks));
}

/** A diff holds each file's own bytes, so one diff may hold several encodings. */
function decodeDiff(bytes: Buffer): string {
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

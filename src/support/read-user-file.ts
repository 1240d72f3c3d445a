import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { decodeDiff } from './decode-diff.js';
import { decodeText } from './decode-text.js';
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

import { addsSyntaxError } from '../code/syntax-errors.js';
import type { Finding } from '../findings/finding.js';
import { readAttributes } from '../git/attributes.js';
import { textOfFile } from '../git/file-text.js';
import { readFile, type Tree } from '../git/tree.js';
import { groupBy } from '../support/collections.js';
import { decodeText } from '../support/decode-text.js';
import { patchBytes } from './patch-bytes.js';

/** A file's real bytes and the encoding that its attributes name, or the reason why it may not be patched. */
export type Original = { bytes: Buffer; encoding?: string } | { reason: string };

export interface Fixes {
  accepted: Finding[];
  leftOut: { finding: Finding; reason: string }[];
}

export interface Patched extends Fixes {
  /** New contents by path. */
  files: Map<string, Buffer>;
}

/** A file's bytes, if they still read as the file that was reviewed. */
export async function matchReviewed(
  path: string,
  bytes: Buffer,
  reviewed: Tree,
): Promise<Original> {
  const attributes = await readAttributes(reviewed);
  const now = await textOfFile(path, bytes, () => Promise.resolve(attributes));
  const then = await readFile(reviewed, path);
  // Git may check a file out with other line ends than it stores.
  return 'text' in now && now.text.replaceAll('\r\n', '\n') === then?.replaceAll('\r\n', '\n')
    ? { bytes, encoding: attributes.encodingOf(path) }
    : { reason: 'The file differs from the one that was reviewed.' };
}

/** Applies approved fixes in memory. Nothing is written. */
export async function patchFiles(
  approved: Fixes,
  read: (path: string) => Promise<Original>,
): Promise<Patched> {
  const files = new Map<string, Buffer>();
  const leftOut = [...approved.leftOut];
  for (const [path, findings] of groupBy(approved.accepted, ({ file }) => file)) {
    let current = await read(path);
    // From the bottom up, so that no edit moves the lines of the next.
    for (const finding of findings.toSorted((first, second) => second.line - first.line)) {
      const next = 'bytes' in current ? await patch(current, finding) : current;
      if ('reason' in next) leftOut.push({ finding, reason: next.reason });
      else files.set(path, (current = next).bytes);
    }
  }
  const failed = new Set(leftOut.map(({ finding }) => finding));
  return { files, leftOut, accepted: approved.accepted.filter((each) => !failed.has(each)) };
}

async function patch(
  { bytes: before, encoding }: Extract<Original, { bytes: Buffer }>,
  { file, line, endLine, fix }: Finding,
): Promise<Original> {
  const bytes = fix === null ? null : patchBytes(before, { line, endLine, fix }, encoding);
  if (bytes === null) return { reason: "The file's encoding cannot hold the fix." };
  return (await addsSyntaxError(file, decodeText(before, encoding), decodeText(bytes, encoding)))
    ? { reason: 'With the other fixes to this file, it breaks the syntax.' }
    : { bytes, encoding };
}

import { addsSyntaxError } from '../code/syntax-errors.js';
import { editsOf, isSameEdit } from '../findings/edits.js';
import type { Edit, Finding } from '../findings/finding.js';
import { readAttributes } from '../git/attributes.js';
import { textOfFile } from '../git/file-text.js';
import { readFile, type Tree } from '../git/tree.js';
import { groupBy } from '../support/collections.js';
import { decodeText } from '../support/decode-text.js';
import { movedBy } from './apply-fix.js';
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

/** A file with the edits that it has taken so far. */
type Draft = Extract<Original, { bytes: Buffer }> & { applied: Edit[] };
type Outcome<Some> = Some | { reason: string };

/** Applies approved fixes in memory, each to all of its files or to none. Nothing is written. */
export async function patchFiles(
  approved: Fixes,
  read: (path: string) => Promise<Original>,
): Promise<Patched> {
  const drafts = new Map<string, Draft>();
  const open = async (path: string): Promise<Outcome<Draft>> =>
    drafts.get(path) ?? { ...(await read(path)), applied: [] };
  const fixes: Fixes = { accepted: [], leftOut: [...approved.leftOut] };
  for (const finding of approved.accepted) {
    const patched = await patchFinding(finding, open);
    if ('reason' in patched) {
      fixes.leftOut.push({ finding, reason: patched.reason });
      continue;
    }
    fixes.accepted.push(finding);
    for (const [path, draft] of patched) drafts.set(path, draft);
  }
  return { ...fixes, files: new Map([...drafts].map(([path, { bytes }]) => [path, bytes])) };
}

async function patchFinding(
  finding: Finding,
  open: (path: string) => Promise<Outcome<Draft>>,
): Promise<Outcome<Map<string, Draft>>> {
  const patched = new Map<string, Draft>();
  for (const [path, edits] of groupBy(editsOf(finding), ({ file }) => file)) {
    const before = await open(path);
    const after = 'reason' in before ? before : await patchFile(path, before, edits);
    if ('reason' in after) return { reason: aboutFile(path, finding, after.reason) };
    patched.set(path, after);
  }
  return patched;
}

/** A reason names its file where that is not the finding's own. */
export function aboutFile(path: string, finding: Finding, reason: string): string {
  return path === finding.file ? reason : `Its edit of ${path}: ${reason}`;
}

async function patchFile(path: string, before: Draft, edits: Edit[]): Promise<Outcome<Draft>> {
  const { encoding } = before;
  const applied = [...before.applied];
  let bytes: Buffer | null = before.bytes;
  for (const edit of edits) {
    if (applied.some((other) => isSameEdit(edit, other))) continue;
    bytes = patchBytes(bytes, movedBy(applied, edit), encoding);
    if (bytes === null) return { reason: "The file's encoding cannot hold the fix." };
    applied.push(edit);
  }
  const [old, now] = [decodeText(before.bytes, encoding), decodeText(bytes, encoding)];
  return (await addsSyntaxError(path, old, now))
    ? { reason: 'With the other fixes to this file, it breaks the syntax.' }
    : { bytes, encoding, applied };
}

import { unique } from '../support/collections.js';
import type { Git } from './git.js';

/** Larger files are never read whole. Their changed lines are still reviewed. */
const MAX_BLOB_BYTES = 2 ** 20;
const BYTES_PER_PROCESS = 64 * 2 ** 20;

/** The contents of blobs by id. One that is missing or too large is left out. */
export async function readBlobs(git: Git, ids: readonly string[]): Promise<Map<string, Buffer>> {
  const blobs = new Map<string, Buffer>();
  for (const group of await groupReadable(git, unique(ids))) {
    const output = await git.run(['cat-file', '--batch'], { input: group.join('\n') + '\n' });
    for (let start = 0; start < output.length;) {
      const headerEnd = output.indexOf('\n', start);
      const [id = '', , size] = output.toString('latin1', start, headerEnd).split(' ');
      const end = headerEnd + 1 + Number(size);
      blobs.set(id, output.subarray(headerEnd + 1, end));
      start = end + 1;
    }
  }
  return blobs;
}

async function groupReadable(git: Git, ids: readonly string[]): Promise<string[][]> {
  if (ids.length === 0) return [];
  const listing = await git.text(['cat-file', '--batch-check'], { input: ids.join('\n') + '\n' });
  const groups: string[][] = [];
  let total = 0;
  for (const row of listing.split('\n')) {
    const [id = '', type, size] = row.split(' ');
    if (type !== 'blob' || Number(size) > MAX_BLOB_BYTES) continue;
    total += Number(size);
    (groups[Math.floor(total / BYTES_PER_PROCESS)] ??= []).push(id);
  }
  return groups;
}

import { unique } from '../support/collections.js';
import type { Git } from './git.js';

const USUAL_BYTES = 16 * 2 ** 20;
const BYTES_PER_PROCESS = 64 * 2 ** 20;

/** The contents of blobs by id. One that is missing or too large is left out. */
export async function readBlobs(
  git: Git,
  ids: readonly string[],
  maxBytes: number,
): Promise<Map<string, Buffer>> {
  if (ids.length === 0) return new Map();
  const ask = (group: readonly string[], stopAfterBytes?: number): Promise<Buffer> =>
    git.run(['cat-file', '--batch'], { input: group.join('\n') + '\n', stopAfterBytes });
  // Most requests are small, and asking for the sizes first would cost a second process.
  const atOnce = await ask(unique(ids), USUAL_BYTES);
  if (atOnce.length <= USUAL_BYTES) return new Map(parseBlobs(atOnce, maxBytes));
  const outputs: Buffer[] = [];
  for (const group of await groupReadable(git, unique(ids), maxBytes))
    outputs.push(await ask(group));
  return new Map(outputs.flatMap((output) => parseBlobs(output, maxBytes)));
}

function parseBlobs(output: Buffer, maxBytes: number): [string, Buffer][] {
  return parseObjects(output)
    .filter(({ type, bytes }) => type === 'blob' && bytes.length <= maxBytes)
    .map(({ id, bytes }) => [id, bytes]);
}

/** The output of `git cat-file --batch`. */
export function parseObjects(output: Buffer): { id: string; type: string; bytes: Buffer }[] {
  const objects = [];
  for (let start = 0; start < output.length;) {
    const headerEnd = output.indexOf('\n', start);
    const [id = '', type = '', size] = output.toString('latin1', start, headerEnd).split(' ');
    // A missing object has a header and nothing more.
    const end = size === undefined ? headerEnd : headerEnd + 1 + Number(size);
    objects.push({ id, type, bytes: output.subarray(headerEnd + 1, end) });
    start = end + 1;
  }
  return objects;
}

async function groupReadable(
  git: Git,
  ids: readonly string[],
  maxBytes: number,
): Promise<string[][]> {
  const listing = await git.text(['cat-file', '--batch-check'], { input: ids.join('\n') + '\n' });
  const groups: string[][] = [];
  let total = 0;
  for (const row of listing.split('\n')) {
    const [id = '', type, size] = row.split(' ');
    if (type !== 'blob' || Number(size) > maxBytes) continue;
    total += Number(size);
    (groups[Math.floor(total / BYTES_PER_PROCESS)] ??= []).push(id);
  }
  return groups;
}

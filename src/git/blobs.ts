import { groupBy, unique } from '../support/collections.js';
import type { Git } from './git.js';

const BYTES_PER_PROCESS = 16 * 2 ** 20;

/** The contents of blobs by id. One that is missing or too large is left out. */
export async function readBlobs(
  git: Git,
  ids: readonly string[],
  maxBytes: number,
): Promise<Map<string, Buffer>> {
  if (ids.length === 0) return new Map();
  // Most requests are small, and asking for the sizes first would cost a second process.
  const atOnce = await askFor(git, unique(ids), BYTES_PER_PROCESS);
  if (atOnce.length <= BYTES_PER_PROCESS) return new Map(parseBlobs(atOnce, maxBytes));
  const readable = [...(await sizesOf(git, ids))].filter(([, size]) => size <= maxBytes);
  const groups = [];
  for await (const group of readInGroups(git, new Map(readable))) groups.push(group);
  return new Map(groups.flat());
}

/** By id. A blob that is missing is left out. */
export async function sizesOf(git: Git, ids: readonly string[]): Promise<Map<string, number>> {
  const input = unique(ids).join('\n') + '\n';
  const listing = await git.text(['cat-file', '--batch-check', '--buffer'], { input });
  const rows = listing.matchAll(/^(\w+) blob (\d+)$/gm);
  return new Map(Array.from(rows, ([, id = '', size]) => [id, Number(size)]));
}

/** Ids with contents, so few at a time that a whole repository can pass through. */
export async function* readInGroups(
  git: Git,
  sizes: ReadonlyMap<string, number>,
): AsyncGenerator<[string, Buffer][]> {
  let total = 0;
  const groups = groupBy(sizes, ([, size]) => Math.floor((total += size) / BYTES_PER_PROCESS));
  for (const group of groups.values()) {
    const ids = group.map(([id]) => id);
    yield parseBlobs(await askFor(git, ids), Infinity);
  }
}

function askFor(git: Git, ids: readonly string[], stopAfterBytes?: number): Promise<Buffer> {
  const input = ids.join('\n') + '\n';
  return git.run(['cat-file', '--batch', '--buffer'], { input, stopAfterBytes });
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

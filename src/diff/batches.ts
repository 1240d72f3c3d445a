import { posix } from 'node:path';
import { groupBy, sumOf } from '../support/collections.js';
import { linesOf, type ChangedFile, type DiffLine, type Hunk } from './change.js';
import { roleOf, stemOf } from './file-role.js';

/** What one call reads. A file that was split appears with only some of its hunks. */
export type Batch = ChangedFile[];

/** A line's number, sign and line end. */
const LINE_OVERHEAD = 6;
const HEADING_OVERHEAD = 24;
const LAYOUT_FOLDER = /^(?:\.|src|lib|app|main|tests?|specs?|__tests__|unit)$/;

/** Packs related files together, each batch within a number of tokens. */
export function packBatches(files: readonly ChangedFile[], maxTokens: number): Batch[] {
  if (files.length === 0) return [];
  const limit = maxTokens * 4;
  const families = groupFamilies(files);
  if (sumOf(files, sizeOfFile) <= limit) return [families.flat()];

  // In a large change, documents get batches of their own, which code personas need not pay for.
  const isDocument = (family: ChangedFile[]): boolean => roleOf(family[0]?.path ?? '') === 'docs';
  return [...groupBy(families, isDocument).values()].flatMap((kind) => {
    const pieces = kind.flatMap((family) => splitFamily(family, limit));
    return pack(pieces, (piece) => sumOf(piece, sizeOfFile), limit).map((group) => group.flat());
  });
}

/** Each file with its tests, in the order of folders. */
function groupFamilies(files: readonly ChangedFile[]): ChangedFile[][] {
  const isTest = (file: ChangedFile): boolean => roleOf(file.path) === 'test';
  const families = files.filter((file) => !isTest(file)).map((file) => [file]);
  const code = families.filter(([file]) => roleOf(file?.path ?? '') !== 'docs');
  const byStem = groupBy(code, ([file]) => stemOf(file?.path ?? ''));
  const byPlace = groupBy(code, ([file]) => placeOf(file?.path ?? ''));
  for (const test of files.filter(isTest)) {
    const [family] = byPlace.get(placeOf(test.path)) ?? byStem.get(stemOf(test.path)) ?? [];
    if (family) family.push(test);
    else families.push([test]);
  }
  return families;
}

/** The same for `src/cart/index.ts` and `test/cart/index.test.ts`. */
function placeOf(path: string): string {
  const folders = posix.dirname(path).split('/');
  return [...folders.filter((folder) => !LAYOUT_FOLDER.test(folder)), stemOf(path)].join('/');
}

function splitFamily(family: ChangedFile[], limit: number): ChangedFile[][] {
  if (sumOf(family, sizeOfFile) <= limit) return [family];
  return family.flatMap((file) => {
    const room = limit - file.path.length - HEADING_OVERHEAD;
    const hunks = file.hunks.flatMap((hunk) =>
      pack(hunk.lines, sizeOfLine, room).map((lines) => ({ lines })),
    );
    return pack(hunks, sizeOfHunk, room).map((part) => [{ ...file, hunks: part }]);
  });
}

/** Keeps the order. An item that exceeds the limit by itself goes alone. */
function pack<Item>(items: Item[], sizeOf: (item: Item) => number, limit: number): Item[][] {
  const groups: Item[][] = [];
  let used = Infinity;
  for (const item of items) {
    const size = sizeOf(item);
    if (used + size > limit) {
      groups.push([]);
      used = 0;
    }
    groups.at(-1)?.push(item);
    used += size;
  }
  return groups;
}

function sizeOfLine(line: DiffLine): number {
  return line.text.length + LINE_OVERHEAD;
}

function sizeOfHunk(hunk: Hunk): number {
  return sumOf(hunk.lines, sizeOfLine);
}

/** In characters, as a prompt shows it. */
export function sizeOfFile(file: ChangedFile): number {
  return file.path.length + HEADING_OVERHEAD + sumOf(linesOf(file), sizeOfLine);
}

import type { Group, Piece } from '../piece.js';

/** `from` may land with `to` or after it, and never before. */
export interface Need {
  from: Piece;
  to: Piece;
  /** A `standing` import was there before the change, so it orders two files and proves no more. */
  cause: 'standing' | 'use' | 'removal' | 'migration' | 'dependency' | 'companion';
}

/** Needs that keep all the files in one layer. */
export function together(group: Group): Need[] {
  const [first, ...rest] = group;
  if (first === undefined) return [];
  return rest.flatMap((other): Need[] => [
    { from: first, to: other, cause: 'companion' },
    { from: other, to: first, cause: 'companion' },
  ]);
}

/** The files under each of their keys. */
export function indexBy(
  group: Group,
  keysOf: (piece: Piece) => Iterable<string>,
): Map<string, Piece[]> {
  const index = new Map<string, Piece[]>();
  for (const piece of group) {
    for (const key of new Set(keysOf(piece))) {
      const known = index.get(key);
      if (known) known.push(piece);
      else index.set(key, [piece]);
    }
  }
  return index;
}

import { groupBy } from '../support/collections.js';
import { kindOf, leadersOf, prevailing, weightOf, type Group, type Piece } from './piece.js';

/** A unit of nothing but tests, documents or ignored files, which goes wherever its code does. */
export const FOLLOWER = 'follower';

/** For each file, what keeps its unit apart from others however much else they have in common. */
export type Seams = ReadonlyMap<Piece, string>;

export function findSeams(units: readonly Group[]): Seams {
  return new Map(
    units.flatMap((unit) => {
      const seam = seamOf(unit);
      return unit.map((piece) => [piece, seam] as const);
    }),
  );
}

/** Gathers groups by their seam and their place. A mechanical change is one wherever it reaches. */
export function gatherByPlace(
  groups: readonly Group[],
  seams: Seams,
  placeOf: (piece: Piece) => string,
): Group[] {
  const parts = groupBy(groups, (group) => {
    const leaders = leadersOf(group);
    const seam = prevailing(leaders, (piece) => seams.get(piece)) ?? FOLLOWER;
    if (seam === FOLLOWER) return group;
    return seam === 'mechanical' ? seam : `${seam}\0${prevailing(leaders, placeOf) ?? ''}`;
  });
  return [...parts.values()].map((part) => part.flat());
}

function seamOf(unit: Group): string {
  const kind = kindOf(unit);
  if (kind === 'mechanical' || kind === 'migration') return kind;
  if (kind === 'tests' || kind === 'docs' || weightOf(unit) === 0) return FOLLOWER;
  return `owned by ${prevailing(leadersOf(unit), ({ owners }) => owners.join(' ')) ?? ''}`;
}

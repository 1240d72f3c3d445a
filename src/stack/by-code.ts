import { posix } from 'node:path';
import { groupBy } from '../support/collections.js';
import { inOrder, joinLinked } from './order.js';
import { isSubstantial, packLayers } from './pack.js';
import { kindOf, KINDS, leadersOf, prevailing, weightOf, type Group, type Piece } from './piece.js';
import type { Survey } from './survey.js';

const SAME_TOPIC = 0.15;
/** Of production code. A larger topic is cut by subsystem even where it has company. */
const LARGE_TOPIC = 800;

export interface Draft {
  layers: Group[];
  /** Whether the cuts go through one subsystem's work on one topic, for want of a better place. */
  isForced: boolean;
}

/** Tries the coarsest boundaries first: topics, then subsystems, then folders, then any at all. */
export function layersByCode(survey: Survey, least: number): Draft | null {
  const seams = new Map(
    survey.units.flatMap((unit) => {
      const seam = seamOf(unit);
      return unit.map((piece) => [piece, seam] as const);
    }),
  );
  const by = (placeOf: (piece: Piece) => string): Group[] => cut(survey.units, seams, placeOf);
  const substantial = (group: Group): boolean => isSubstantial(group, least);
  const attempts: [groups: () => readonly Group[], deserves: (group: Group) => boolean][] = [
    [() => topicsOf(survey, seams), substantial],
    [() => by(({ subsystem }) => subsystem), substantial],
    [() => by(({ path }) => posix.dirname(path)), substantial],
    [() => survey.units, substantial],
    [() => survey.units, (group) => weightOf(group) > 0 && kindOf(group) !== 'docs'],
  ];
  for (const [index, [groups, deserves]] of attempts.entries()) {
    const layers = packLayers(inLandingOrder(groups()), survey, deserves);
    if (layers.length > 1) return { layers, isForced: index > 1 };
  }
  return null;
}

/** Units that differ in this are kept apart, however much else they have in common. */
function seamOf(unit: Group): string {
  const kind = kindOf(unit);
  if (kind === 'mechanical' || kind === 'migration') return kind;
  if (kind === 'tests' || kind === 'docs' || weightOf(unit) === 0) return '';
  return `owned by ${prevailing(leadersOf(unit), ({ owners }) => owners.join(' ')) ?? ''}`;
}

function cut(
  units: readonly Group[],
  seams: ReadonlyMap<Piece, string>,
  placeOf: (piece: Piece) => string,
): Group[] {
  const parts = groupBy(units, (unit) => {
    const seam = prevailing(unit, (piece) => seams.get(piece));
    if (seam === '') return unit;
    return seam === 'mechanical'
      ? seam
      : `${seam ?? ''}\0${prevailing(leadersOf(unit), placeOf) ?? ''}`;
  });
  return [...parts.values()].map((part) => part.flat());
}

/** Files that use each other's changes, share a folder or speak of the same things. */
function topicsOf(survey: Survey, seams: ReadonlyMap<Piece, string>): Group[] {
  const { pieces, needs, units, affinity } = survey;
  const leaders = pieces.filter((piece) => seams.get(piece) !== '');
  const pairs = [
    ...needs.filter(({ cause }) => cause !== 'standing').map(({ from, to }) => [from, to] as const),
    ...leaders.flatMap((piece) =>
      [...affinity.neighboursOf(piece)]
        .filter(([, score]) => score >= SAME_TOPIC)
        .map(([other]) => [piece, other] as const),
    ),
  ].filter(([first, second]) => seams.get(first) === seams.get(second));
  const neighbours = groupBy(
    pieces.filter(({ role }) => role === 'source'),
    (piece) => `${seams.get(piece) ?? ''}\0${posix.dirname(piece.path)}`,
  );
  const mechanical = pieces.filter((piece) => seams.get(piece) === 'mechanical');
  const followers = pieces.filter((piece) => seams.get(piece) === '');
  const links = [
    ...pairs,
    ...neighbours.values(),
    mechanical,
    ...followers.map((piece) => closestTo(piece, survey, seams)),
  ];
  return joinLinked(units, links).flatMap((topic) => {
    if (weightOf(leadersOf(topic)) <= LARGE_TOPIC) return [topic];
    const own = inOrder(
      topic.map((piece) => [piece]),
      needs,
    );
    return cut(own, seams, ({ subsystem }) => subsystem);
  });
}

/** A test or a document joins one topic, and so cannot join two topics to each other. */
function closestTo(
  follower: Piece,
  { affinity }: Survey,
  seams: ReadonlyMap<Piece, string>,
): Group {
  const [closest] = [...affinity.neighboursOf(follower)]
    .filter(([other, score]) => score >= SAME_TOPIC / 2 && seams.get(other)?.startsWith('owned'))
    .sort(([, first], [, second]) => second - first);
  return closest === undefined ? [] : [follower, closest[0]];
}

function inLandingOrder(groups: readonly Group[]): Group[] {
  const byKind = groupBy(groups, kindOf);
  return KINDS.flatMap((kind) => byKind.get(kind) ?? []);
}

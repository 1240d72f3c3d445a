import { posix } from 'node:path';
import { groupBy } from '../support/collections.js';
import { joinLinked, unitsOf } from './order.js';
import { kindOf, leadersOf, weightOf, type Group, type Piece } from './piece.js';
import { FOLLOWER, gatherByPlace, type Seams } from './seams.js';
import type { Survey } from './survey.js';

const SAME_TOPIC = 0.1;
/** In lines of production code. */
const SIZES = { small: 30, large: 400, huge: 800 };
/** A large topic is cut by subsystem where it is nearly the whole change, and a huge one always. */
const NEARLY_ALL = 0.85;

/** Files that use each other's changes, share a folder or speak of the same things. */
export function findTopics(survey: Survey, seams: Seams): Group[] {
  const links = [...relatedPairs(survey, seams), ...neighbourhoods(survey, seams)];
  const linked = joinLinked(survey.units, links);
  const topics = joinLinked(
    linked,
    linked.map((group) => withClosestCode(group, survey, seams)),
  );
  const most = Math.min(SIZES.huge, Math.max(SIZES.large, NEARLY_ALL * sizeOf(survey.pieces)));
  const bySubsystem = (groups: readonly Group[]): Group[] =>
    gatherByPlace(groups, seams, ({ subsystem }) => subsystem);
  const sizeable = topics.filter((topic) => sizeOf(topic) >= SIZES.small);

  return [
    ...sizeable.flatMap((topic) =>
      sizeOf(topic) > most && kindOf(topic) !== 'docs'
        ? bySubsystem(unitsOf(topic, survey.needs))
        : [topic],
    ),
    // Small edits say too little to be told apart by their words.
    ...bySubsystem(topics.filter((topic) => sizeOf(topic) < SIZES.small)),
  ];
}

function sizeOf(topic: Group): number {
  return weightOf(leadersOf(topic));
}

function relatedPairs({ pieces, needs, affinity }: Survey, seams: Seams): Group[] {
  // An old import between two changed files is half the evidence.
  const uses = needs.filter(
    ({ from, to, cause }) => cause !== 'standing' || affinity.between(from, to) >= SAME_TOPIC / 2,
  );
  const alike = pieces.flatMap((piece) =>
    [...affinity.neighboursOf(piece)]
      .filter(([, score]) => score >= SAME_TOPIC)
      .map(([to]) => ({ from: piece, to })),
  );
  return [...uses, ...alike]
    .filter(({ from, to }) => seams.get(from) === seams.get(to))
    .map(({ from, to }) => [from, to]);
}

/** One folder's code, one folder's fixtures, all that is mechanical, and all bare upgrades. */
function neighbourhoods({ units }: Survey, seams: Seams): Group[] {
  const members = units.flatMap((unit) => {
    const kind = kindOf(unit);
    return unit.flatMap((piece) => {
      const isWide = kind === 'mechanical' || kind === 'dependencies';
      if (!isWide && piece.role !== 'source' && kind !== 'tests') return [];
      const place = isWide ? kind : posix.dirname(piece.path);
      return [{ piece, key: `${seams.get(piece) ?? ''}\0${place}` }];
    });
  });
  return [...groupBy(members, ({ key }) => key).values()].map((each) =>
    each.map(({ piece }) => piece),
  );
}

/** Tests and documents join one topic, and so cannot join two topics to each other. */
function withClosestCode(group: Group, { affinity }: Survey, seams: Seams): Group {
  const isCode = (piece: Piece): boolean =>
    ![FOLLOWER, 'mechanical'].includes(seams.get(piece) ?? '');
  const [closest] = group
    .filter((piece) => seams.get(piece) === FOLLOWER)
    .flatMap((piece) => [...affinity.neighboursOf(piece)])
    .filter(([other, score]) => score >= SAME_TOPIC && isCode(other))
    .sort(([, first], [, second]) => second - first);
  return closest === undefined ? [] : [...group, closest[0]];
}

import { compareClaims, type Finding } from '../../findings/finding.js';
import { withPlaces } from '../../findings/places.js';
import { compareWording } from '../../findings/same-defect.js';
import { compareSeverity, isAtLeast } from '../../findings/severity.js';
import { isCopyOf, isWidespread, type Copies } from '../../panel/join/copies.js';
import { groupByCause } from '../../panel/join/group-places.js';
import { RULES } from '../../rules/run-rules.js';
import { groupBy, unique, uniqueBy } from '../../support/collections.js';

const JOINING_RULES = RULES.filter(({ staysApart }) => !staysApart).map(({ name }) => name);

/** What earlier reviews have made of the places. */
export interface Ties {
  /** For each place of the last review, the id of the finding that it belonged to. */
  findingIds: ReadonlyMap<string, string>;
  /** Ids that have a thread, which a group should keep. */
  known: ReadonlySet<string>;
  isDismissed: (id: string) => boolean;
}

/** Makes one finding of each defect's places. `joined` are the new ones that became a place. */
export function joinPlaces(
  places: readonly Finding[],
  ties: Ties,
): { findings: Finding[]; joined: { copy: Finding; leader: Finding }[] } {
  // What is confirmed at one place must not vouch for, or hide behind, what is in doubt at another.
  const groups = [...groupBy(places, ({ verification }) => verification).values()].flatMap((same) =>
    groupPlaces(same, ties),
  );
  const taken = new Set(groups.map(([leader]) => leader.id));
  const findings = groups.map((group) => {
    const id = ties.findingIds.get(group[0].id) ?? group[0].id;
    const finding = { ...joinGroup(group), ...(!taken.has(id) && { id }) };
    taken.add(id);
    return finding;
  });
  const joined = groups.flatMap(([leader, ...others]) =>
    others.filter(({ id }) => !ties.findingIds.has(id)).map((copy) => ({ copy, leader })),
  );
  return { findings: findings.sort(compareClaims), joined };
}

/** Earlier places stay with their finding. A new one joins an open finding, or its new copies. */
function groupPlaces(places: readonly Finding[], ties: Ties): Copies<Finding>[] {
  const { findingIds, known, isDismissed } = ties;
  const hasId = ({ id }: Finding): number => Number(findingIds.get(id) === id || known.has(id));
  const ranked = places.toSorted(
    (first, second) =>
      compareSeverity(first.severity, second.severity) ||
      hasId(second) - hasId(first) ||
      compareClaims(first, second),
  );
  const isNew = ({ id }: Finding): boolean => !findingIds.has(id) && !isDismissed(id);
  const earlier = [
    ...groupBy(
      ranked.filter((place) => !isNew(place)),
      ({ id }) => findingIds.get(id) ?? id,
    ).values(),
  ] as Copies<Finding>[];
  const open = earlier.filter(([leader]) => !isDismissed(leader.id));
  const unjoined: Finding[] = [];
  for (const place of ranked.filter(isNew)) {
    const group = known.has(place.id)
      ? undefined
      : open.find((each) => extendsTo(each, place, ties));
    (group ?? unjoined).push(place);
  }
  return [...earlier, ...groupByCause(unjoined, JOINING_RULES)];
}

/** A worse copy deserves a thread of its own. */
function extendsTo(group: Copies<Finding>, place: Finding, { findingIds }: Ties): boolean {
  const [leader] = group;
  const hasSameCause =
    place.cause !== undefined &&
    group.some(
      ({ id, cause }) =>
        cause?.key === place.cause?.key || (findingIds.get(id) ?? id) === place.cause?.openId,
    );
  const isCopy =
    (group.length > 1 || isWidespread([leader, place])) && isCopyOf(leader, place, JOINING_RULES);
  return (
    isAtLeast(leader.severity, place.severity) &&
    (hasSameCause || isCopy) &&
    !group.some(({ file, line }) => file === place.file && line === place.line)
  );
}

/** The leader's words, with everyone's reviewers and whatever was said differently elsewhere. */
function joinGroup(group: Copies<Finding>): Finding {
  const [first, ...others] = group;
  const leader = { ...first };
  delete leader.cause;
  if (others.length === 0) return leader;
  const otherWords = others
    .filter((other) => other.quote === leader.quote && compareWording(leader, other) !== 'same')
    .map(({ reviewers, file, line, title, why }) => ({
      reviewer: reviewers.join(', '),
      why: `At ${file}:${line}: ${title}. ${why}`,
    }));
  const joined: Finding = {
    ...leader,
    reviewers: unique(group.flatMap(({ reviewers }) => reviewers)),
    evidence: uniqueBy([...leader.evidence, ...otherWords], ({ why }) => why),
    references: uniqueBy(
      group.flatMap(({ references }) => references),
      ({ url }) => url,
    ),
    standing: group.some(({ standing }) => standing === 'unjudged') ? 'unjudged' : leader.standing,
  };
  return withPlaces(joined, others);
}

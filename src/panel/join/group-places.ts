import { sideOf, type Change } from '../../diff/change.js';
import { overlap } from '../../findings/edits.js';
import { compareClaims, withoutFix, type Claim } from '../../findings/finding.js';
import { areNear, normaliseCode } from '../../findings/same-defect.js';
import { compareSeverity, isAtLeast, worstSeverity } from '../../findings/severity.js';
import { groupBy } from '../../support/collections.js';
import type { PanelClaim } from '../ground/ground-findings.js';
import type { Subject } from '../subject.js';
import { joinCluster, type Cluster } from './clusters.js';
import { groupCopies, isCopyOf, type Copies } from './copies.js';
import type { Group } from './editor.js';

/** What the personas said of one place. */
export interface JoinedPlace {
  claim: PanelClaim;
  isPreExisting: boolean;
  members: Cluster;
}

type KeyedGroup = Omit<Group<unknown>, 'members'> & { key: number };

export function toPlace(members: Cluster): JoinedPlace {
  return { ...joinCluster(members), members };
}

/**
 * One claim for each place of an editor's group. They share a cause, and become one finding only
 * after each has been verified and followed on its own, so a wrong join loses nothing.
 */
export function placesOfGroup(
  group: KeyedGroup,
  clusters: readonly Cluster[],
  { change, hasPlaces }: Pick<Subject, 'change' | 'hasPlaces'>,
): JoinedPlace[] {
  const places = joinOverlapping(clusters).map(toPlace);
  if (!hasPlaces && places.length > 1) return places;
  // A thread can only stand in the diff. The place of the cure is then among the others.
  const lead = places.find(({ claim }) => isInDiff(claim, change)) ?? places[0];
  if (lead === undefined) return [];
  const severity = worstSeverity(places.map(({ claim }) => claim));
  const { key, open } = group;
  const openId = open && isAtLeast(open.severity, severity) ? open.id : undefined;
  const again = open && places.find(({ claim }) => isSamePlace(claim, open));
  const isPreExisting = places.every((place) => place.isPreExisting);
  return places.map((place) => {
    const isLead = place === lead;
    const claim =
      place === again && open
        ? reword(place.claim, open)
        : isLead && openId === undefined
          ? asLead({ ...place.claim, severity }, group)
          : asFollower(place.claim, lead.claim, isLead);
    const cause = hasPlaces && { cause: { key, isLead, openId } };
    return { ...place, isPreExisting, claim: { ...claim, ...cause } };
  });
}

/** The places of one cause, its lead first, and then the copies of one line. */
export function groupByCause<Some extends Claim>(
  claims: readonly Some[],
  joiningRules: readonly string[] = [],
): Copies<Some>[] {
  const edited = claims.filter(({ cause }) => cause !== undefined);
  const isLead = ({ cause }: Claim): number => Number(cause?.isLead);
  const causes = [...groupBy(edited, ({ cause }) => cause?.key).values()].map((group) =>
    group.sort(
      (first, second) =>
        compareSeverity(first.severity, second.severity) || isLead(second) - isLead(first),
    ),
  ) as Copies<Some>[];
  const others = claims.filter(({ cause }) => cause === undefined);
  return [...causes, ...groupCopies(others, joiningRules)].sort(([first], [second]) =>
    compareClaims(first, second),
  );
}

function joinOverlapping(clusters: readonly Cluster[]): Cluster[] {
  const places: Cluster[] = [];
  for (const cluster of clusters) {
    const [{ side }] = cluster;
    const place = places.find(([leader]) => leader.side === side && overlap(leader, cluster[0]));
    if (place) place.push(...cluster);
    else places.push([...cluster]);
  }
  return places;
}

function asLead(claim: PanelClaim, { title, why, isTradeOff }: KeyedGroup): PanelClaim {
  const worded = reword(claim, { title: title || claim.title, why: why || claim.why });
  if (!isTradeOff) return worded;
  return {
    ...withoutFix(worded),
    title: `Trade-off: ${worded.title.replace(/^Trade-off: /i, '')}`,
  };
}

/** Where the lead is cured, a fix for a symptom is needless at best. A copy needs its own. */
function asFollower(claim: PanelClaim, lead: Claim, isLead: boolean): PanelClaim {
  return isLead || isCopyOf(lead, claim, []) ? claim : withoutFix(claim);
}

/** The member's own words stay as evidence, so that the verifier judges those too. */
function reword(claim: PanelClaim, { title, why }: Pick<Claim, 'title' | 'why'>): PanelClaim {
  const own = { reviewer: claim.reviewers[0] ?? '', why: claim.why };
  const evidence = [own, ...claim.evidence].filter((each) => each.why !== why);
  return { ...claim, title, why, evidence };
}

function isSamePlace(claim: Claim, open: Claim): boolean {
  const hasSameCode = normaliseCode(claim.quote) === normaliseCode(open.quote);
  return claim.file === open.file && (hasSameCode || areNear(claim, open));
}

function isInDiff({ file, side, line }: Claim, { files }: Change): boolean {
  const hunks = files.find(({ path }) => path === file)?.hunks ?? [];
  return hunks.some((hunk) => sideOf(hunk, side).some(({ number }) => number === line));
}

import { compareClaims, type Claim } from '../../findings/finding.js';
import { withPlaces } from '../../findings/places.js';
import { areNear, sayTheSame } from '../../findings/same-defect.js';
import { isAtLeast } from '../../findings/severity.js';
import { removalOf, type Removal } from '../../report/report.js';
import type { Candidate, Grounded, PanelClaim } from '../ground/ground-findings.js';
import type { Subject } from '../subject.js';
import { clusterFindings, type Cluster } from './clusters.js';
import { groupCopies } from './copies.js';
import { groupByEditor, type Editing } from './editor.js';
import { placesOfGroup, toPlace } from './group-places.js';
import { giveOppositeAdvice } from './opposite-advice.js';

export interface Joined {
  claims: PanelClaim[];
  preExisting: Claim[];
  removed: Removal[];
}

/** One finding as the editor sees it: a cluster for each place that its line is pasted to. */
type Item = Claim & { clusters: Cluster[] };

/** Turns what the personas said into one list, and accounts for everything that is left out. */
export async function joinFindings(
  grounded: Grounded,
  subject: Subject,
  editing: Editing,
): Promise<Joined> {
  const { clusters, removed } = joinPlainly(grounded, subject);
  const items = toItems(clusters);
  const groups = await groupByEditor(items, editing, subject.masker);
  const grouped = new Set(
    groups.flatMap(({ members }) => members).flatMap((item) => item.clusters),
  );
  const places = [
    ...clusters.filter((cluster) => !grouped.has(cluster)).map((cluster) => toPlace(cluster)),
    ...groups.flatMap((group, index) => {
      const members = group.members.flatMap((item) => item.clusters);
      return placesOfGroup({ ...group, key: index }, members, subject);
    }),
  ];
  const duplicates = places.flatMap(({ claim, members }) =>
    members.slice(1).map((each) => removalOf(each, 'duplicate', `joined with "${claim.title}"`)),
  );
  return {
    claims: places.filter((place) => !place.isPreExisting).map(({ claim }) => claim),
    preExisting: places.filter((place) => place.isPreExisting).map(({ claim }) => claim),
    removed: [...removed, ...duplicates],
  };
}

/** What code can do alone: drop guesses and what is reported already, and join plain repeats. */
function joinPlainly(
  { candidates, removed: ungrounded }: Grounded,
  { confidence, isProtected, known }: Subject,
): { clusters: Cluster[]; removed: Removal[] } {
  const removed = [...ungrounded];
  const drop = (stage: Removal['stage'], claims: Candidate[], reason: string): false => {
    removed.push(...claims.map((claim) => removalOf(claim, stage, reason)));
    return false;
  };
  const isConfident = (candidate: Candidate): boolean =>
    candidate.confidence >= confidence[candidate.severity === 'P0' ? 'critical' : 'usual'];
  const confident = candidates.filter(isConfident);
  const credible = candidates.filter(
    (candidate) =>
      isConfident(candidate) ||
      isCorroborated(candidate, confident) ||
      drop('low-confidence', [candidate], `confidence ${candidate.confidence} is too low`),
  );
  const clusters = clusterFindings(credible).filter((cluster) => {
    const rule = known.find((claim) => repeatsRule(cluster, claim));
    if (rule) return drop('duplicate', cluster, `the ${rule.reviewers.join()} rule reports it`);
    const reason = 'plans, brainstorms and solutions are kept on purpose';
    return !isProtected(cluster[0]) || drop('protected', cluster, reason);
  });
  return { clusters, removed };
}

function toItems(clusters: readonly Cluster[]): Item[] {
  const leaders = clusters.map((cluster) => ({ ...cluster[0], cluster })).sort(compareClaims);
  return groupCopies(leaders).map(([leader, ...copies]) => ({
    ...withPlaces(leader, copies),
    clusters: [leader, ...copies].map(({ cluster }) => cluster),
  }));
}

function isCorroborated(candidate: Candidate, confident: readonly Candidate[]): boolean {
  return confident.some(
    (other) =>
      other.reviewers[0] !== candidate.reviewers[0] &&
      areNear(other, candidate) &&
      sayTheSame(other, candidate) &&
      !giveOppositeAdvice(other, candidate),
  );
}

function repeatsRule([leader]: Cluster, rule: Claim): boolean {
  // A rule's milder finding must not swallow a worse one.
  return (
    areNear(leader, rule) && isAtLeast(rule.severity, leader.severity) && sayTheSame(leader, rule)
  );
}

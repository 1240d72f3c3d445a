import type { Claim } from '../../findings/finding.js';
import { areNear, sayTheSame } from '../../findings/same-defect.js';
import { isAtLeast } from '../../findings/severity.js';
import type { ModelSession } from '../../model/question.js';
import { removalOf, type Removal } from '../../report/report.js';
import type { Candidate, Grounded, PanelClaim } from '../ground/ground-findings.js';
import type { Subject } from '../subject.js';
import { askAboutPairs } from './ask-about-pairs.js';
import { clusterFindings, joinCluster, type Cluster } from './clusters.js';
import { findDoubtfulPairs } from './doubtful-pairs.js';
import type { Relate } from './relation.js';

export interface Joined {
  claims: PanelClaim[];
  preExisting: Claim[];
  removed: Removal[];
}

/** Turns what the personas said into one list, and accounts for everything that is left out. */
export async function joinFindings(
  { candidates, removed: ungrounded }: Grounded,
  { confidence, isProtected, known }: Subject,
  session: ModelSession | null,
): Promise<Joined> {
  const removed = [...ungrounded];
  const joined: Joined = { claims: [], preExisting: [], removed };
  const remove = (stage: Removal['stage'], claims: Candidate[], reason: string): void => {
    removed.push(...claims.map((claim) => removalOf(claim, stage, reason)));
  };

  const isConfident = (candidate: Candidate): boolean =>
    candidate.confidence >= confidence[candidate.severity === 'P0' ? 'critical' : 'usual'];
  const confident = candidates.filter(isConfident);
  const relate = await askAboutPairs(findDoubtfulPairs(candidates, isConfident), session);
  const credible = candidates.filter((candidate) => {
    if (isConfident(candidate) || isCorroborated(candidate, confident, relate)) return true;
    remove('low-confidence', [candidate], `confidence ${candidate.confidence} is too low`);
    return false;
  });
  for (const cluster of clusterFindings(credible, relate)) {
    const rule = known.find((claim) => repeatsRule(cluster, claim));
    if (rule !== undefined) {
      remove('duplicate', cluster, `the ${rule.reviewers.join()} rule reports it`);
    } else if (isProtected(cluster[0])) {
      remove('protected', cluster, 'plans, brainstorms and solutions are kept on purpose');
    } else {
      const { claim, isPreExisting } = joinCluster(cluster, relate);
      remove('duplicate', cluster.slice(1), `joined with "${claim.title}"`);
      (isPreExisting ? joined.preExisting : joined.claims).push(claim);
    }
  }
  return joined;
}

function isCorroborated(
  candidate: Candidate,
  confident: readonly Candidate[],
  relate: Relate,
): boolean {
  return confident.some(
    (other) =>
      other.reviewers[0] !== candidate.reviewers[0] &&
      areNear(other, candidate) &&
      relate(other, candidate) === 'same',
  );
}

function repeatsRule([leader]: Cluster, rule: Claim): boolean {
  // A rule's milder finding must not swallow a worse one.
  return (
    areNear(leader, rule) && isAtLeast(rule.severity, leader.severity) && sayTheSame(leader, rule)
  );
}

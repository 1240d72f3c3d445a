import type { SecretMasker } from '../../code/secret-masker.js';
import type { Change } from '../../diff/change.js';
import type { Claim } from '../../findings/finding.js';
import { areNear, sayTheSame } from '../../findings/same-defect.js';
import { isAtLeast } from '../../findings/severity.js';
import type { ModelSession } from '../../model/question.js';
import { removalOf, type Removal } from '../../report/report.js';
import type { RawFinding } from '../ask/findings-format.js';
import type { Opinion } from '../ask/ask-personas.js';
import { findDoubtfulPairs } from './doubtful-pairs.js';
import { ground, type Candidate, type PanelClaim } from '../ground/ground-findings.js';
import { clusterFindings, joinCluster, type Cluster } from './clusters.js';
import { advisesDeletingRecords } from './protected-records.js';
import type { Relate } from './relation.js';
import { settlePairs } from './ask-about-pairs.js';

/** What a finding must meet to be kept. */
export interface MergeCriteria {
  confidence: { usual: number; critical: number };
  isProtected: (claim: Claim) => boolean;
}

const FOR_CODE: MergeCriteria = {
  confidence: { usual: 0.6, critical: 0.5 },
  isProtected: advisesDeletingRecords,
};

export interface Merged {
  claims: PanelClaim[];
  preExisting: Claim[];
  removed: Removal[];
}

/** Turns what the personas said into one list, and accounts for everything that is left out. */
export async function mergeFindings(
  opinions: readonly Opinion[],
  review: {
    change: Change;
    masker: SecretMasker;
    ruleClaims: readonly Claim[];
    session?: ModelSession;
  },
  { confidence, isProtected }: MergeCriteria = FOR_CODE,
): Promise<Merged> {
  const { candidates, removed } = await groundAll(opinions, review.change, review.masker);
  const merged: Merged = { claims: [], preExisting: [], removed };
  const remove = (stage: Removal['stage'], claims: Candidate[], reason: string): void => {
    removed.push(...claims.map((claim) => removalOf(claim, stage, reason)));
  };

  const isConfident = (candidate: Candidate): boolean =>
    candidate.confidence >= confidence[candidate.severity === 'P0' ? 'critical' : 'usual'];
  const confident = candidates.filter(isConfident);
  const relate = await settlePairs(findDoubtfulPairs(candidates, isConfident), review.session);
  const credible = candidates.filter((candidate) => {
    if (isConfident(candidate) || isCorroborated(candidate, confident, relate)) return true;
    remove('low-confidence', [candidate], `confidence ${candidate.confidence} is too low`);
    return false;
  });
  for (const cluster of clusterFindings(credible, relate)) {
    const rule = review.ruleClaims.find((claim) => repeatsRule(cluster, claim));
    if (rule !== undefined) {
      remove('duplicate', cluster, `the ${rule.reviewers.join()} rule reports it`);
    } else if (isProtected(cluster[0])) {
      remove('protected', cluster, 'plans, brainstorms and solutions are kept on purpose');
    } else {
      const { claim, isPreExisting } = joinCluster(cluster, relate);
      remove('duplicate', cluster.slice(1), `joined with "${claim.title}"`);
      (isPreExisting ? merged.preExisting : merged.claims).push(claim);
    }
  }
  return merged;
}

async function groundAll(
  opinions: readonly Opinion[],
  change: Change,
  masker: SecretMasker,
): Promise<{ candidates: Candidate[]; removed: Removal[] }> {
  const candidates: Candidate[] = [];
  const removed: Removal[] = [];
  const replies = opinions.flatMap(({ persona, batch, replies }) =>
    replies.map((reply) => ({ ...reply, reviewer: persona, shown: batch })),
  );
  for (const [reply, { reviewer, shown, invalid, findings }] of replies.entries()) {
    for (const { file, title, reason } of invalid) {
      const named = { file: await masker.mask(file), title: await masker.mask(title) };
      removed.push({ stage: 'invalid', reviewer, ...named, reason });
    }
    for (const raw of findings) {
      const finding = await maskFinding(raw, masker);
      const result = await ground(finding, { reviewer, reply, shown }, change);
      const { file, title } = finding;
      if (typeof result !== 'string') candidates.push(result);
      else removed.push({ stage: 'ungrounded', reviewer, file, title, reason: result });
    }
  }
  return { candidates, removed };
}

/** The model saw no secret that we recognise, but it may rebuild or invent one. */
async function maskFinding(finding: RawFinding, masker: SecretMasker): Promise<RawFinding> {
  return {
    ...finding,
    file: await masker.mask(finding.file),
    title: await masker.mask(finding.title),
    why: await masker.mask(finding.why),
    quote: await masker.mask(finding.quote),
    fix: finding.fix === null ? null : await masker.mask(finding.fix),
  };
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

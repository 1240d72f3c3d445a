import type { SecretMasker } from '../../code/secret-masker.js';
import type { Change } from '../../diff/change.js';
import type { Claim } from '../../findings/finding.js';
import { areNear, sayTheSame } from '../../findings/same-defect.js';
import type { Removal } from '../../report/report.js';
import type { RawFinding } from '../panel/findings-format.js';
import type { Opinion } from '../panel/run-panel.js';
import { ground, type Candidate } from './ground.js';
import { clusterFindings, joinCluster, type Cluster } from './join.js';

const CONFIDENCE = { usual: 0.6, critical: 0.5 };
const PROTECTED_FOLDER = /(?:^|[\s`'"/])docs\/(?:plans|brainstorms|solutions)\b/;
const DELETION_ADVICE =
  /\b(?:delet|remov|(?:git)?ignor|clean(?:ed)? up)\w*\b[^.]*(?:\b(?:files?|documents?|plans?|notes?|folder|directory|artifacts?)\b|docs\/)|\b(?:files?|documents?|plans?|notes?)\b[^.]*\b(?:be (?:deleted|removed)|not be committed)/i;

export interface Merged {
  claims: Claim[];
  preExisting: Claim[];
  removed: Removal[];
}

/** Turns what the personas said into one list, and accounts for everything that is left out. */
export async function mergeFindings(
  opinions: readonly Opinion[],
  review: { change: Change; masker: SecretMasker; ruleClaims: readonly Claim[] },
): Promise<Merged> {
  const { candidates, removed } = await groundAll(opinions, review.change, review.masker);
  const merged: Merged = { claims: [], preExisting: [], removed };
  const remove = (stage: Removal['stage'], claims: Candidate[], reason: string): void => {
    for (const { reviewers, file, title } of claims) {
      removed.push({ stage, reviewer: reviewers.join(', '), file, title, reason });
    }
  };

  for (const cluster of clusterFindings(candidates)) {
    const rule = review.ruleClaims.find((claim) => repeatsRule(cluster, claim));
    if (rule !== undefined) {
      remove('duplicate', cluster, `the ${rule.reviewers.join()} rule reports it`);
    } else if (!cluster.some(isConfident)) {
      remove('low-confidence', cluster, `confidence ${cluster[0].confidence} is too low`);
    } else if (advisesDeletingRecords(cluster[0])) {
      remove('protected', cluster, 'plans, brainstorms and solutions are kept on purpose');
    } else {
      const { isPreExisting, ...claim } = joinCluster(cluster);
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
  for (const { persona: reviewer, replies } of opinions) {
    for (const { file, title, reason } of replies.flatMap((reply) => reply.invalid)) {
      const named = { file: await masker.mask(file), title: await masker.mask(title) };
      removed.push({ stage: 'invalid', reviewer, ...named, reason });
    }
    for (const raw of replies.flatMap((reply) => reply.findings)) {
      const finding = await maskFinding(raw, masker);
      const result = await ground(finding, reviewer, change);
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

/** One confident member carries a cluster: that is how a corroborated finding is kept. */
function isConfident({ severity, confidence }: Candidate): boolean {
  return confidence >= (severity === 'P0' ? CONFIDENCE.critical : CONFIDENCE.usual);
}

function repeatsRule([leader]: Cluster, rule: Claim): boolean {
  // A rule's milder finding must not swallow a worse one.
  return areNear(leader, rule) && rule.severity <= leader.severity && sayTheSame(leader, rule);
}

function advisesDeletingRecords({ file, title, why }: Candidate): boolean {
  const advice = `${title}. ${why}`;
  return PROTECTED_FOLDER.test(`${file} ${advice}`) && DELETION_ADVICE.test(advice);
}

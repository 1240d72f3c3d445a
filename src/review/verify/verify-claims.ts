import pLimit from 'p-limit';
import type { SecretMasker } from '../../code/secret-masker.js';
import type { Settings } from '../../config/settings.js';
import type { Change } from '../../diff/change.js';
import {
  compareClaims,
  withoutFix,
  type CheckedClaim,
  type Claim,
} from '../../findings/finding.js';
import { compareSeverity, isAtLeast } from '../../findings/severity.js';
import type { Answer, ModelSession } from '../../model/question.js';
import type { Removal } from '../../report/report.js';
import { groupBy } from '../../support/collections.js';
import { countOf, shorten } from '../../support/words.js';
import { repositoryTools } from '../context/tools.js';
import { reachesThreshold } from '../decide.js';
import { claimsAbsence } from './search-claim.js';
import { VERDICT_FORMAT, type VerdictReply } from './verdict-format.js';
import { VERIFIER_SYSTEM, writeVerifierTask } from './verifier-prompt.js';

export interface Verifier {
  change: Change;
  settings: Settings;
  session: ModelSession;
  masker: SecretMasker;
  /** The date, the intent and the changed paths: the same for every claim. */
  introduction: string;
  onProgress: (answered: number, total: number) => void;
}

export interface Verified {
  claims: CheckedClaim[];
  manualChecks: CheckedClaim[];
  removed: Removal[];
  problems: string[];
}

/** Has a second reader try to refute each claim that could block, go inline, or be searched for. */
export async function verifyClaims(
  claims: readonly Claim[],
  verifier: Verifier,
): Promise<Verified> {
  const chosen = chooseClaims(claims, verifier.settings);
  const answers = await askAll(chosen, verifier);
  const verified: Verified = { claims: [], manualChecks: [], removed: [], problems: [] };
  for (const claim of claims) {
    const answer = answers.get(claim);
    const reply = answer?.values.at(-1);
    if (reply === undefined) {
      verified.claims.push({ ...claim, verification: answer ? 'unverified' : 'unchecked' });
    } else {
      const reason = shorten(await verifier.masker.mask(reply.reason), 600);
      record(verified, claim, { ...reply, reason });
    }
  }
  return { ...verified, problems: describeFailures(answers, verifier.settings) };
}

function mustBeVerified(claim: Claim, settings: Settings): boolean {
  return isAtLeast(claim.severity, 'P1') || reachesThreshold(claim, settings.gate);
}

function chooseClaims(claims: readonly Claim[], settings: Settings): Claim[] {
  const { max, min_severity: minimum } = settings.inline;
  const mayGoInline = (claim: Claim, rank: number): boolean =>
    rank < max && isAtLeast(claim.severity, minimum);
  return claims
    .toSorted(compareClaims)
    .filter(
      (claim, rank) =>
        mustBeVerified(claim, settings) || mayGoInline(claim, rank) || claimsAbsence(claim),
    );
}

async function askAll(
  claims: readonly Claim[],
  { change, session, settings, introduction, onProgress }: Verifier,
): Promise<Map<Claim, Answer<VerdictReply>>> {
  const answers = new Map<Claim, Answer<VerdictReply>>();
  if (claims.length === 0) return answers;
  const hasRepository = (await change.headTree.paths()).length > 0;
  const tools = hasRepository ? repositoryTools(change.headTree) : [];
  onProgress(0, claims.length);
  // Each task starts with searches, so the limit also bounds the git processes.
  await pLimit(settings.budget.concurrency).map(claims, async (claim) => {
    const answer = await session.ask({
      role: 'verify',
      persona: 'verifier',
      system: VERIFIER_SYSTEM,
      shared: introduction,
      task: await writeVerifierTask(claim, change, hasRepository),
      format: VERDICT_FORMAT,
      tools,
      maxOutputTokens: settings.budget.reply_tokens,
    });
    answers.set(claim, answer);
    onProgress(answers.size, claims.length);
  });
  return answers;
}

function record(verified: Verified, claim: Claim, reply: VerdictReply): void {
  const { file, title, reviewers } = claim;
  const { verdict, reason } = reply;
  if (verdict === 'refuted') {
    verified.removed.push({
      stage: 'refuted',
      reviewer: reviewers.join(', '),
      file,
      title,
      reason,
    });
  } else if (verdict === 'uncertain') {
    const notes = [...claim.notes, `The verifier could not tell. ${reason}`];
    verified.manualChecks.push({ ...withoutFix(claim), notes, verification: 'uncertain' });
  } else {
    verified.claims.push({ ...confirm(claim, reply), verification: 'confirmed' });
  }
}

/** The verifier may make a finding milder, never worse: nobody would check the worse one. */
function confirm(claim: Claim, { severity, reason, fix_is_sound }: VerdictReply): Claim {
  const checked = fix_is_sound ? claim : withoutFix(claim);
  if (severity === null || compareSeverity(severity, claim.severity) <= 0) return checked;
  const note = `The verifier lowered this from ${claim.severity}. ${reason}`;
  return { ...checked, severity, notes: [...claim.notes, note] };
}

function describeFailures(answers: Map<Claim, Answer<VerdictReply>>, settings: Settings): string[] {
  const messages = [...answers].flatMap(([claim, { values, failure }]) =>
    values.length === 0 && mustBeVerified(claim, settings) ? (failure?.message ?? '') : [],
  );
  return [...groupBy(messages, (message) => message)].map(
    ([message, group]) => `${countOf(group.length, 'finding')} could not be verified. ${message}`,
  );
}

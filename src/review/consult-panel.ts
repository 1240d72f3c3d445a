import type { CheckedClaim, Claim } from '../findings/finding.js';
import type { ModelSession } from '../model/question.js';
import type { Report } from '../report/report.js';
import { unique } from '../support/collections.js';
import { accountForPanel, accountForRules, type Account } from './coverage.js';
import { mergeFindings } from './merge/merge-findings.js';
import { mergeRemarks } from './merge/remarks.js';
import { listFiles, writeIntroduction } from './panel/prompt.js';
import { runPanel, type Opinion, type Sitting } from './panel/run-panel.js';
import { planPanel, type Gathered } from './plan-review.js';
import type { ReviewRequest } from './request.js';
import { verifyClaims, type Verifier } from './verify/verify-claims.js';

/** What the models add to a review. */
export interface PanelOutcome
  extends Account, Pick<Report, 'triage' | 'residualRisks' | 'testingGaps' | 'removed'> {
  claims: CheckedClaim[];
  manualChecks: CheckedClaim[];
  preExisting: CheckedClaim[];
}

export function withoutPanel(request: ReviewRequest, { change, scope }: Gathered): PanelOutcome {
  const skipped = request.personas.map(({ name }) => ({ persona: name, reason: 'no model' }));
  return {
    ...accountForRules(change.files, scope, request.missingModel),
    triage: { selected: [], skipped },
    claims: [],
    manualChecks: [],
    preExisting: [],
    removed: [],
    residualRisks: [],
    testingGaps: [],
  };
}

/** Triage, the personas, the merge and the verifier. */
export async function consultPanel(
  request: ReviewRequest,
  session: ModelSession,
  gathered: Gathered,
  ruleClaims: readonly Claim[],
): Promise<PanelOutcome> {
  const { change, masker, scope } = gathered;
  const { triage, sittings } = await planPanel(request, gathered);
  const opinions = await askWithProgress(request, session, sittings);
  const context = { change, masker, ruleClaims, session };
  const merged = await mergeFindings(opinions, context);
  const verified = await verifyClaims(merged.claims, verifierFor(request, session, gathered));
  const account = accountForPanel(change.files, scope, opinions);
  const replies = opinions.flatMap((opinion) => opinion.replies);
  const remarks = (kind: 'residualRisks' | 'testingGaps'): Promise<string[]> =>
    mergeRemarks(
      replies.flatMap((reply) => reply[kind]),
      masker,
    );
  return {
    ...withProblems(account, verified.problems),
    triage,
    claims: verified.claims,
    manualChecks: verified.manualChecks,
    preExisting: merged.preExisting.map((claim) => ({ ...claim, verification: 'unchecked' })),
    removed: [...merged.removed, ...verified.removed],
    residualRisks: await remarks('residualRisks'),
    testingGaps: await remarks('testingGaps'),
  };
}

function withProblems(account: Account, problems: readonly string[]): Account {
  if (problems.length === 0) return account;
  const status = account.status === 'failed' ? 'failed' : 'partial';
  return { ...account, status, problems: [...account.problems, ...problems] };
}

function verifierFor(
  { settings, today, onProgress }: ReviewRequest,
  session: ModelSession,
  { change, masker }: Gathered,
): Verifier {
  const opening = writeIntroduction({
    change,
    today,
    language: settings.language,
    technology: [],
    instructions: [],
    standards: [],
  });
  return {
    change,
    settings,
    session,
    masker,
    introduction: `${opening}\n\n${listFiles(change.files)}`,
    onProgress: (answered, total) => onProgress?.({ stage: 'verify', answered, total }),
  };
}

function askWithProgress(
  { settings, onProgress }: ReviewRequest,
  session: ModelSession,
  sittings: readonly Sitting[],
): Promise<Opinion[]> {
  const waiting = sittings.flatMap(({ questions }) => questions.map(({ persona }) => persona));
  const total = waiting.length;
  const report = (): void => {
    const answered = total - waiting.length;
    onProgress?.({ stage: 'panel', answered, total, waitingFor: unique(waiting) });
  };
  if (total > 0) report();
  return runPanel(sittings, session, {
    concurrency: settings.budget.concurrency,
    onAnswer(persona) {
      waiting.splice(waiting.indexOf(persona), 1);
      report();
    },
  });
}

import type { Claim } from '../findings/finding.js';
import type { ModelSession } from '../model/question.js';
import type { Report } from '../report/report.js';
import { unique } from '../support/collections.js';
import {
  accountForNarrowed,
  accountForPanel,
  accountForReplay,
  accountForRules,
  type Account,
} from './coverage.js';
import type { Gathered } from './gather.js';
import { mergeFindings, type Merged } from '../panel/join/join-findings.js';
import { runPanel, type Opinion, type Sitting } from '../panel/ask/ask-personas.js';
import { planPanel } from './triage-change.js';
import type { ReviewRequest } from './request.js';

/** What the personas said, and what they read. */
export type Hearing = Account &
  Merged &
  Pick<Report, 'mode' | 'triage' | 'residualRisks' | 'testingGaps'>;

export function withoutPanel(request: ReviewRequest, { change, scope, last }: Gathered): Hearing {
  const silence = { claims: [], preExisting: [], removed: [], residualRisks: [], testingGaps: [] };
  const isCovered =
    last?.mode === 'panel' && scope.readable.length === 0 && request.missingModel !== null;
  if (last !== null && (request.history?.reading === 'replay' || isCovered)) {
    const account = accountForReplay(change.files, scope, last.problems);
    return { ...account, ...silence, mode: last.mode, triage: { selected: [], skipped: [] } };
  }
  const skipped = request.personas.map(({ name }) => ({ persona: name, reason: 'no model' }));
  const account = accountForRules(change.files, scope, request.missingModel);
  return { ...account, ...silence, mode: 'rules-only', triage: { selected: [], skipped } };
}

/** Triage, the personas and the merge. */
export async function consultPanel(
  request: ReviewRequest,
  session: ModelSession,
  gathered: Gathered,
  ruleClaims: readonly Claim[],
): Promise<Hearing> {
  const { change, masker, scope, owed } = gathered;
  const { triage, sittings, risks } = await planPanel(request, gathered);
  const opinions = await askWithProgress(request, session, sittings);
  const replies = opinions.flatMap((opinion) => opinion.replies);
  const account = accountForPanel(change.files, scope, opinions);
  // On a pull request the result becomes the record, and a part of the panel cannot vouch for that.
  const isNarrowed =
    request.history && [...(request.only ?? []), ...(request.skip ?? [])].length > 0;
  return {
    ...(isNarrowed ? accountForNarrowed(change.files, owed, account) : account),
    ...(await mergeFindings(opinions, { change, masker, ruleClaims, session })),
    mode: 'panel',
    triage,
    residualRisks: [...risks, ...replies.flatMap((reply) => reply.residualRisks)],
    testingGaps: replies.flatMap((reply) => reply.testingGaps),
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

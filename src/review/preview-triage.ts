import { estimatePrefix } from '../model/estimate.js';
import type { TriagePreview } from '../report/report.js';
import { sumOf } from '../support/collections.js';
import { estimateTokens } from '../support/words.js';
import { previewChangedPlans, withDocumentPersonas } from './changed-plans.js';
import { estimateCompletion } from './completion/check-completion.js';
import { listCoverage } from './coverage.js';
import { gather } from './gather.js';
import { planPanel } from './triage-change.js';
import type { ReviewRequest } from './request.js';

/** The panel that a review would run, and the size of the very requests that it would send. */
export async function previewTriage(request: ReviewRequest): Promise<TriagePreview> {
  const gathered = await gather(request);
  const panel = await planPanel(request, gathered);
  const plans = await previewChangedPlans(request, gathered);
  const sittings = [...panel.sittings, ...plans.map(({ sitting }) => sitting)];
  const completion = await estimateCompletion(request, gathered);
  const { subject, base, head, files } = gathered.change;
  const questions = sittings.flatMap((sitting) => sitting.questions);
  const repeats = sittings.flatMap((sitting) => sitting.questions.slice(1));
  return {
    version: 1,
    subject,
    base,
    head,
    files: listCoverage(files, gathered.scope, () => ({
      coverage: 'reviewed',
      reason: 'would be read by the panel',
    })),
    triage: withDocumentPersonas(panel.triage, plans),
    estimate: {
      batches: sittings.length,
      calls: questions.length + completion.length,
      inputTokens:
        sumOf(questions, (asked) => estimatePrefix(asked) + estimateTokens(asked.task)) +
        sumOf(completion, Number),
      cachedInputTokens: sumOf(repeats, estimatePrefix),
      budgetTokens: request.settings.budget.tokens,
    },
  };
}

import { estimatePrefix } from '../model/estimate.js';
import { questionsOf } from '../panel/ask/ask-personas.js';
import type { TriagePreview } from '../report/report.js';
import { sumOf } from '../support/collections.js';
import { estimateTokens } from '../support/words.js';
import { previewChangedPlans } from './changed-plans.js';
import { estimateCompletion } from './completion/check-completion.js';
import { listCoverage } from './coverage.js';
import { gather } from './gather.js';
import { provenanceOf } from './named-paths.js';
import type { ReviewRequest } from './request.js';
import { triageChange, withDocumentPersonas } from './triage-change.js';

/** The panel that a review would run, and the size of the very requests that it would send. */
export async function previewTriage(request: ReviewRequest): Promise<TriagePreview> {
  const review = await gather(request);
  const panel = await triageChange(review);
  const plans = await previewChangedPlans(review);
  const batches = [...panel.batches, ...plans.flatMap((plan) => plan.subject.batches)];
  const completion = await estimateCompletion(review);
  const { subject, base, head, files } = review.change;
  const questions = batches.flatMap(questionsOf);
  const repeats = batches.flatMap((batch) => questionsOf(batch).slice(1));
  return {
    version: 1,
    subject,
    base,
    head,
    ...provenanceOf(request),
    files: listCoverage(files, review.scope, () => ({
      coverage: 'reviewed',
      reason: 'would be read by the panel',
    })),
    triage: withDocumentPersonas(panel.triage, plans),
    estimate: {
      batches: batches.length,
      calls: questions.length + completion.length,
      inputTokens:
        sumOf(questions, (asked) => estimatePrefix(asked) + estimateTokens(asked.task)) +
        sumOf(completion, Number),
      cachedInputTokens: sumOf(repeats, estimatePrefix),
      budgetTokens: request.settings.budget.tokens,
    },
  };
}

import { compareClaims, type Claim, type Finding } from '../findings/finding.js';
import { assignIds } from '../findings/identity.js';
import type { ModelSession } from '../model/question.js';
import { sumUsage } from '../model/usage.js';
import type { Report } from '../report/report.js';
import { runRules } from '../rules/run-rules.js';
import { unique } from '../support/collections.js';
import { accountForPanel, accountForRules, type Account } from './coverage.js';
import { blocks, decide } from './decide.js';
import { mergeFindings, type Merged } from './merge/merge-findings.js';
import { mergeRemarks } from './merge/remarks.js';
import { runPanel, type Opinion, type Sitting } from './panel/run-panel.js';
import { gather, planPanel, type Gathered } from './plan-review.js';
import type { ReviewRequest } from './request.js';

type Outcome = Account & Merged & Pick<Report, 'triage' | 'residualRisks' | 'testingGaps'>;

/** One whole review. It posts nothing and prints nothing. */
export async function reviewChange(request: ReviewRequest): Promise<Report> {
  const { settings, session } = request;
  const gathered = await gather(request);
  const ruleClaims = await runRules(gathered.change, settings.rules.disable);
  const outcome =
    session === null
      ? withoutPanel(request, gathered)
      : await withPanel(request, session, gathered, ruleClaims);

  const claims = [...ruleClaims, ...outcome.claims].sort(compareClaims);
  const preExisting = outcome.preExisting.toSorted(compareClaims);
  const ids = assignIds([...claims, ...preExisting], request.known ?? []);
  const toFinding = (claim: Claim, blocking: boolean): Finding => ({
    id: ids.get(claim) ?? '',
    ...claim,
    blocking,
  });
  const findings = claims.map((claim) => toFinding(claim, blocks(claim, settings.gate)));
  const { subject, base, head } = gathered.change;
  return {
    version: 1,
    subject,
    base,
    head,
    mode: session === null ? 'rules-only' : 'panel',
    status: outcome.status,
    problems: await Promise.all(outcome.problems.map((problem) => gathered.masker.mask(problem))),
    ...decide(findings, outcome.status, settings.gate),
    files: outcome.files,
    triage: outcome.triage,
    findings,
    preExisting: preExisting.map((claim) => toFinding(claim, false)),
    residualRisks: outcome.residualRisks,
    testingGaps: outcome.testingGaps,
    removed: outcome.removed,
    stack: null,
    usage: session?.usage() ?? sumUsage([]),
  };
}

function withoutPanel(request: ReviewRequest, { change, scope }: Gathered): Outcome {
  const skipped = request.personas.map(({ name }) => ({ persona: name, reason: 'no model' }));
  return {
    ...accountForRules(change.files, scope, request.missingModel),
    triage: { selected: [], skipped },
    claims: [],
    preExisting: [],
    removed: [],
    residualRisks: [],
    testingGaps: [],
  };
}

async function withPanel(
  request: ReviewRequest,
  session: ModelSession,
  gathered: Gathered,
  ruleClaims: readonly Claim[],
): Promise<Outcome> {
  const { change, masker, scope } = gathered;
  const { triage, sittings } = await planPanel(request, gathered);
  const opinions = await askWithProgress(request, session, sittings);
  const replies = opinions.flatMap((opinion) => opinion.replies);
  const remarks = (kind: 'residualRisks' | 'testingGaps'): Promise<string[]> =>
    mergeRemarks(
      replies.flatMap((reply) => reply[kind]),
      masker,
    );
  return {
    ...accountForPanel(change.files, scope, opinions),
    ...(await mergeFindings(opinions, { change, masker, ruleClaims })),
    triage,
    residualRisks: await remarks('residualRisks'),
    testingGaps: await remarks('testingGaps'),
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

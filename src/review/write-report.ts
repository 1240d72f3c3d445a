import { checkFixes } from '../fixes/check-fixes.js';
import { sumUsage } from '../model/usage.js';
import type { PersonaAnswer } from '../panel/ask/ask-personas.js';
import type { Joined } from '../panel/join/join-findings.js';
import type { Completion } from '../report/completion.js';
import { applyDecisions, blocks, decide } from '../report/decide.js';
import type { Report } from '../report/report.js';
import type { RuleResults } from '../rules/run-rules.js';
import { unique } from '../support/collections.js';
import { completionProblems } from './completion/check-completion.js';
import { accountForFiles, type Account, type CoverageInputs } from './coverage.js';
import type { ChangedPlan } from './edited-plan.js';
import { NO_DECISIONS } from './history/history.js';
import {
  findSecretsInHistory,
  withSecretsInHistory,
  type SecretSearchInputs,
} from './history/secrets-in-history.js';
import type { Settled } from './history/settle-findings.js';
import { tallySinceLast, withEarlierRemarks, type PanelRemarks } from './history/since-last.js';
import type { Reads } from './material.js';
import { provenanceOf } from './named-paths.js';
import { withDocumentPersonas, type Triaged } from './triage-change.js';

/** What the steps of a review have made. */
export interface Results {
  rules: RuleResults;
  plans: readonly ChangedPlan[];
  panel: Triaged;
  answers: readonly PersonaAnswer[];
  joined: Joined;
  settled: Settled;
  completion: Completion | undefined;
  stack: Report['stack'];
}

type ReportInputs = CoverageInputs & SecretSearchInputs & Reads<'settingsOrigin' | 'isPartial'>;

/** Checks the fixes, accounts for every file, and decides the verdict and the gate. */
export async function writeReport(results: Results, review: ReportInputs): Promise<Report> {
  const { rules, plans, joined, settled, completion, stack } = results;
  const { change, masker, settings, session, history } = review;
  const decisions = history?.decisions ?? NO_DECISIONS;
  const checked = await checkFixes(settled.findings, change);
  const findings = checked
    .filter(({ verification }) => verification !== 'uncertain')
    .map((finding) => ({ ...finding, blocking: blocks(finding, settings.gate) }));
  const { files, status, problems, mode } = accountForReview(results, review);
  const report: Report = {
    version: 1,
    subject: change.subject,
    base: change.base,
    head: change.head,
    ...provenanceOf(review),
    mode,
    status,
    problems: await Promise.all(problems.map((problem) => masker.mask(problem))),
    ...decide(findings, status, settings.gate),
    override: null,
    sinceLast: tallySinceLast(settled, decisions, review),
    files,
    findings,
    manualChecks: checked.filter(({ verification }) => verification === 'uncertain'),
    preExisting: settled.preExisting,
    dismissed: [],
    ...(settled.closed.length > 0 && { closed: settled.closed }),
    ...(await withEarlierRemarks({ ...remarksOf(results), files }, review)),
    removed: [joined, ...plans, settled].flatMap(({ removed }) => removed),
    ...(completion && { completion }),
    stack,
    usage: session?.usage() ?? sumUsage([]),
  };
  const decided = applyDecisions(report, decisions, settings.gate);
  const standings = plans.map((plan) => plan.standingIn(decided));
  return withSecretsInHistory(
    { ...decided, ...(plans.length > 0 && { plans: standings }) },
    await findSecretsInHistory([...rules.claims, ...checked], review),
  );
}

/** A plan that was not read in full counts as unreviewed, so that the next review reads it. */
function accountForReview(
  { rules, plans, answers, settled, completion }: Results,
  review: CoverageInputs,
): Account & Pick<Report, 'mode'> {
  const account = accountForFiles(answers, review);
  const unread = new Set(plans.filter((plan) => plan.problems.length > 0).map(({ path }) => path));
  const problems = unique([
    ...[rules, account, ...plans, settled].flatMap((step) => step.problems),
    ...completionProblems(completion),
  ]);
  return {
    mode: account.mode,
    status: account.status === 'complete' && problems.length > 0 ? 'partial' : account.status,
    problems,
    files: account.files.map((file) =>
      unread.has(file.path)
        ? { ...file, coverage: 'unreviewed', reason: 'the review of the plan did not finish' }
        : file,
    ),
  };
}

function remarksOf({ panel, plans, answers }: Results): PanelRemarks {
  const replies = answers.flatMap((answer) => answer.replies);
  return {
    triage: withDocumentPersonas(panel.triage, plans),
    residualRisks: [...panel.risks, ...replies.flatMap((reply) => reply.residualRisks)],
    testingGaps: replies.flatMap((reply) => reply.testingGaps),
  };
}

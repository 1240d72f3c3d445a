import type { Claim } from '../../findings/finding.js';
import { accountFor } from '../../plans/panel/account.js';
import { asChange } from '../../plans/panel/as-change.js';
import { DOCUMENT_SYSTEM, writeShared, writeTask } from '../../plans/panel/prompt.js';
import { selectDocumentPersonas } from '../../plans/panel/select-personas.js';
import type { Plan } from '../../plans/read/plan.js';
import type { PlanHearing } from '../changed-plans.js';
import { repositoryTools } from '../context/tools.js';
import type { Gathered } from '../gather/gather.js';
import { mergeFindings, type MergeCriteria } from '../merge/merge-findings.js';
import { advisesDeletingByPath } from '../merge/protected-records.js';
import { DOCUMENT_FINDINGS_FORMAT } from '../panel/findings-format.js';
import { runPanel, type Opinion } from '../panel/run-panel.js';
import type { ReviewRequest } from '../request.js';

const CRITERIA: MergeCriteria = {
  confidence: { usual: 0.5, critical: 0.5 },
  isProtected: advisesDeletingByPath,
};

/** Seats the document personas in the review's own session, under its budget and its deadline. */
export async function askAboutPlan(
  { path, text, units, requirements }: Plan,
  known: readonly Claim[],
  { session, settings, today, documentPersonas = [], only = [] }: ReviewRequest,
  { scope, change, masker }: Gathered,
): Promise<Pick<PlanHearing, 'claims' | 'removed' | 'problems' | 'selected'>> {
  const isOwed = only.length === 0 && scope.readable.some((file) => file.path === path);
  if (session === null || !isOwed) return { claims: [], removed: [], problems: [], selected: [] };
  const document = { path, text, unitCount: units.length, requirementCount: requirements.length };
  const { selected } = selectDocumentPersonas(document, documentPersonas, false);
  const common = {
    role: 'review' as const,
    system: DOCUMENT_SYSTEM,
    shared: writeShared(document, known, { today, language: settings.language }),
    format: DOCUMENT_FINDINGS_FORMAT,
    tools: repositoryTools(change.headTree),
    maxOutputTokens: settings.budget.reply_tokens,
  };
  const questions = documentPersonas
    .filter(({ name }) => selected.some(({ persona }) => persona === name))
    .map((persona) => ({ ...common, persona: persona.name, task: writeTask(persona) }));
  const options = { concurrency: settings.budget.concurrency, onAnswer: () => undefined };
  const opinions = await runPanel([{ batch: [], questions }], session, options);
  const { claims, removed } = await mergeFindings(
    opinions.map((opinion) => aboutPlan(opinion, path)),
    { change: asChange(document), masker, ruleClaims: known, session },
    CRITERIA,
  );
  return { claims, removed, selected, problems: accountFor(opinions, [], undefined).problems };
}

/** The personas see no diff, so they cannot tell what was there before. */
function aboutPlan(opinion: Opinion, file: string): Opinion {
  const replies = opinion.replies.map((reply) => ({
    ...reply,
    findings: reply.findings.map((finding) => ({ ...finding, file, pre_existing: false })),
  }));
  return { ...opinion, replies };
}

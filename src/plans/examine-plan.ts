import type { SecretMasker } from '../code/secret-masker.js';
import { limitsOf } from '../config/limits.js';
import type { Settings } from '../config/settings.js';
import type { Claim } from '../findings/finding.js';
import type { PlanHistory } from '../git/file-history.js';
import { EMPTY_TREE, type Tree } from '../git/tree.js';
import { repositoryTools } from '../lookup/tools.js';
import type { ModelSession } from '../model/question.js';
import type { RedTeam } from '../model/red-team.js';
import { openSession } from '../model/session.js';
import { sumUsage } from '../model/usage.js';
import { askPersonas, describeFailures, type PersonaAnswer } from '../panel/ask/ask-personas.js';
import { groundFindings, type PanelClaim } from '../panel/ground/ground-findings.js';
import { joinFindings } from '../panel/join/join-findings.js';
import { joinRisks } from '../panel/join/join-risks.js';
import type { Subject } from '../panel/subject.js';
import { documentSubject } from '../panel/subjects/document-subject.js';
import type { Persona } from '../personas/persona.js';
import type { PlanReport } from '../report/plan-report.js';
import type { Triage } from '../report/report.js';
import { isRedTeam, selectDocumentPersonas } from '../triage/document-personas.js';
import { checkPlan } from './checks/check-plan.js';
import { claimOf } from './plan-findings.js';
import type { Plan } from './read/plan.js';

/** What the examination of a plan depends on, whether it is asked for or is part of a change. */
export interface Examining {
  /** The repository that the plan is about. `EMPTY_TREE` where there is none. */
  tree: Tree;
  /** The same, masked, for the personas' look-ups. */
  maskedTree: Tree;
  /** Without it, drift goes unnoticed. */
  history?: PlanHistory | undefined;
  masker: SecretMasker;
  settings: Settings;
  /** The document personas. */
  personas: readonly Persona[];
  /** Null for the checks alone. */
  session: ModelSession | null;
  /** Each of its models has a budget and a deadline of its own, and stops at `signal`. */
  redTeam?: RedTeam | undefined;
  signal?: AbortSignal | undefined;
  /** As 2026-01-31. */
  today: string;
  /** Called before the models are asked. */
  onPanel?: (path: string, reviewers: string[]) => void;
}

type PanelAccount = Pick<
  PlanReport,
  | 'mode'
  | 'status'
  | 'problems'
  | 'notes'
  | 'redTeam'
  | 'triage'
  | 'removed'
  | 'residualRisks'
  | 'usage'
>;

export interface Examined extends PanelAccount {
  /** What the checks found. */
  checked: PanelClaim[];
  /** What the personas found. */
  claims: PanelClaim[];
}

/** The checks, and then the panel. `plan` must be masked. */
export async function examinePlan(plan: Plan, inputs: Examining): Promise<Examined> {
  const { session, settings, redTeam, masker, signal } = inputs;
  const checked = await runChecks(plan, inputs);
  if (session === null) return { ...withoutPanel(null), checked, claims: [] };
  const { triage, subject, subjectFor } = triagePlan(plan, checked, inputs);
  const adversaries = (redTeam?.models ?? []).map((model) => ({
    subject: subjectFor(model.name),
    session: openSession(
      { triage: model, review: model, verify: model },
      limitsOf(settings),
      signal,
    ),
  }));
  const panels = [{ subject, session }, ...adversaries];
  const questions = panels
    .flatMap((panel) => panel.subject.batches)
    .flatMap((batch) => batch.questions);
  inputs.onPanel?.(
    plan.path,
    questions.map(({ persona }) => persona),
  );

  const [regular = [], ...others] = await Promise.all(
    panels.map((panel) => askPersonas(panel.subject, { session: panel.session, settings })),
  );
  const answers = [...regular, ...others.flat()];
  const grounded = await groundFindings(answers, subject);
  const { claims, removed } = await joinFindings(grounded, subject, {
    session,
    language: settings.language,
    open: [],
  });
  const risks = answers.flatMap(({ replies }) => replies.flatMap((reply) => reply.residualRisks));
  return {
    ...accountFor(regular, others.flat(), redTeam),
    mode: 'panel',
    triage,
    checked,
    claims,
    removed,
    residualRisks: await joinRisks(risks, masker),
    usage: sumUsage(panels.flatMap((panel) => panel.session.usage().calls)),
  };
}

export async function runChecks(
  plan: Plan,
  inputs: Pick<Examining, 'tree' | 'history' | 'today'>,
): Promise<PanelClaim[]> {
  return (await checkPlan(plan, inputs)).map((finding) => claimOf(finding, plan.path));
}

/** Chooses the personas and writes their questions. `subjectFor` does so for a red team's model. */
export function triagePlan(
  plan: Plan,
  checked: readonly Claim[],
  { personas, redTeam, maskedTree, masker, today, settings }: Examining,
): { triage: Triage; subject: Subject; subjectFor: (modelName: string) => Subject } {
  const { path, text, units, requirements } = plan;
  const facts = { path, text, unitCount: units.length, requirementCount: requirements.length };
  const triage = selectDocumentPersonas(facts, personas, redTeam !== undefined);
  const selected = personas.filter(({ name }) =>
    triage.selected.some(({ persona }) => persona === name),
  );
  const tools = maskedTree === EMPTY_TREE ? [] : repositoryTools(maskedTree);
  const reading = { masker, tools, today, language: settings.language };
  return {
    triage,
    subject: documentSubject(
      plan,
      selected.filter((each) => !isRedTeam(each)),
      checked,
      reading,
    ),
    subjectFor: (modelName) =>
      documentSubject(plan, selected.filter(isRedTeam), checked, { ...reading, modelName }),
  };
}

export function withoutPanel(problem: string | null): PanelAccount {
  return {
    mode: 'rules-only',
    status: problem === null ? 'complete' : 'partial',
    problems: problem === null ? [] : [problem],
    notes: [],
    redTeam: [],
    triage: { selected: [], skipped: [] },
    removed: [],
    residualRisks: [],
    usage: sumUsage([]),
  };
}

/** Every persona must answer. Of a red team, one model is enough. */
function accountFor(
  regular: readonly PersonaAnswer[],
  adversaries: readonly PersonaAnswer[],
  team: RedTeam | undefined,
): Pick<PlanReport, 'status' | 'problems' | 'notes' | 'redTeam'> {
  const redTeam = adversaries
    .filter(({ failure }) => failure === null)
    .map(({ persona }) => persona);
  const absences = [
    ...(team?.absent ?? []).map(
      ({ name, reason }) => `red-team (${name}) was not asked. ${reason}`,
    ),
    ...describeFailures(adversaries),
  ];
  const isTolerable = redTeam.length > 0;
  const problems = [...describeFailures(regular), ...(isTolerable ? [] : absences)];
  const gap = regular.some(({ replies }) => replies.length > 0) ? 'partial' : 'failed';
  return {
    status: problems.length === 0 ? 'complete' : gap,
    problems,
    notes: isTolerable ? absences : [],
    redTeam,
  };
}

import type { SecretMasker } from '../../code/secret-masker.js';
import { maskTree } from '../../diff/mask-change.js';
import type { Claim } from '../../findings/finding.js';
import { EMPTY_TREE } from '../../git/tree.js';
import { sumUsage } from '../../model/usage.js';
import type { PlanReport } from '../../report/plan-report.js';
import { repositoryTools } from '../../review/context/tools.js';
import type { PanelClaim } from '../../review/merge/ground.js';
import { mergeFindings, type MergeCriteria } from '../../review/merge/merge-findings.js';
import { advisesDeletingByPath } from '../../review/merge/protected-records.js';
import { mergeRemarks } from '../../review/merge/remarks.js';
import { DOCUMENT_FINDINGS_FORMAT } from '../../review/panel/findings-format.js';
import { runPanel, type Opinion } from '../../review/panel/run-panel.js';
import type { PlanRequest } from '../request.js';
import { accountFor, type Account } from './account.js';
import { asChange } from './as-change.js';
import { DOCUMENT_SYSTEM, writeShared, writeTask } from './prompt.js';
import { seatPanel, seatRedTeam, type Bench } from './seats.js';
import { selectDocumentPersonas } from './select-personas.js';
import type { DocumentFacts } from './signals.js';

const FOR_DOCUMENTS: MergeCriteria = {
  confidence: { usual: 0.5, critical: 0.5 },
  isProtected: advisesDeletingByPath,
};

export type Hearing = Account &
  Pick<PlanReport, 'mode' | 'triage' | 'residualRisks' | 'removed' | 'usage'>;

/** A masked document, and what the checks found in it. */
export interface Matter {
  document: DocumentFacts;
  known: readonly Claim[];
  masker: SecretMasker;
}

export async function consultPanel(
  matter: Matter,
  request: PlanRequest,
): Promise<Hearing & { claims: PanelClaim[] }> {
  const { document, known, masker } = matter;
  const { personas, access, redTeam } = request;
  if (access.models === null) return { ...withoutPanel(access.missing), claims: [] };
  const triage = selectDocumentPersonas(document, personas, redTeam !== undefined);
  const selected = personas.filter(({ name }) =>
    triage.selected.some(({ persona }) => persona === name),
  );
  const panel = seatPanel(selected, access.models, request);
  const benches = [panel, ...seatRedTeam(selected, request)];
  request.onPanel?.(
    document.path,
    benches.flatMap(({ seats }) => seats.map(({ reviewer }) => reviewer)),
  );

  const [regular = [], ...others] = await Promise.all(
    benches.map((bench) => hear(bench, matter, request)),
  );
  const opinions = [...regular, ...others.flat()].map((each) => aboutDocument(each, document.path));
  const review = { change: asChange(document), masker, ruleClaims: known, session: panel.session };
  const { claims, removed } = await mergeFindings(opinions, review, FOR_DOCUMENTS);
  const risks = opinions.flatMap(({ replies }) => replies.flatMap((reply) => reply.residualRisks));
  return {
    ...accountFor(regular, others.flat(), redTeam),
    mode: 'panel',
    triage,
    claims,
    removed,
    residualRisks: await mergeRemarks(risks, masker),
    usage: sumUsage(benches.flatMap(({ session }) => session.usage().calls)),
  };
}

export function withoutPanel(problem: string | null): Hearing {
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

function hear({ session, seats }: Bench, matter: Matter, request: PlanRequest): Promise<Opinion[]> {
  const { tree, today, settings } = request;
  const common = {
    role: 'review' as const,
    system: DOCUMENT_SYSTEM,
    shared: writeShared(matter.document, matter.known, { today, language: settings.language }),
    format: DOCUMENT_FINDINGS_FORMAT,
    tools: tree === EMPTY_TREE ? [] : repositoryTools(maskTree(tree, matter.masker)),
    maxOutputTokens: settings.budget.reply_tokens,
  };
  const questions = seats.map(({ reviewer, persona }) => ({
    ...common,
    persona: reviewer,
    task: writeTask(persona),
  }));
  const options = { concurrency: settings.budget.concurrency, onAnswer: () => undefined };
  return runPanel([{ batch: [], questions }], session, options);
}

/** There is one document and no "before", so only the quote decides where a finding belongs. */
function aboutDocument(opinion: Opinion, file: string): Opinion {
  const replies = opinion.replies.map((reply) => ({
    ...reply,
    findings: reply.findings.map((finding) => ({
      ...finding,
      file,
      pre_existing: false,
      route: finding.route === 'advisory' ? 'manual' : finding.route,
    })),
  }));
  return { ...opinion, replies };
}

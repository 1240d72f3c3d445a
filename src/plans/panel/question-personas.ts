import type { SecretMasker } from '../../code/secret-masker.js';
import type { Settings } from '../../config/settings.js';
import type { Claim } from '../../findings/finding.js';
import type { ModelSession, Tool } from '../../model/question.js';
import { mergeFindings, type MergeCriteria } from '../../panel/join/join-findings.js';
import { advisesDeletingByPath } from '../../panel/join/protected-records.js';
import { DOCUMENT_FINDINGS_FORMAT } from '../../panel/ask/findings-format.js';
import { runPanel, type Opinion, type Sitting } from '../../panel/ask/ask-personas.js';
import { asChange } from './as-change.js';
import { DOCUMENT_SYSTEM, writeShared, writeTask } from '../../panel/ask/document-prompt.js';
import type { Seat } from './seats.js';
import type { DocumentFacts } from '../../triage/document-signals.js';

const FOR_DOCUMENTS: MergeCriteria = {
  confidence: { usual: 0.5, critical: 0.5 },
  isProtected: advisesDeletingByPath,
};

/** A masked document, and what the checks found in it. */
export interface Matter {
  document: DocumentFacts;
  known: readonly Claim[];
  masker: SecretMasker;
}

export function writeSitting(
  seats: readonly Seat[],
  { document, known }: Matter,
  tools: Tool[],
  { today, settings }: { today: string; settings: Settings },
): Sitting {
  const common = {
    role: 'review' as const,
    system: DOCUMENT_SYSTEM,
    shared: writeShared(document, known, { today, language: settings.language }),
    format: DOCUMENT_FINDINGS_FORMAT,
    tools,
  };
  const questions = seats.map(({ reviewer, persona }) => ({
    ...common,
    persona: reviewer,
    task: writeTask(persona),
  }));
  return { batch: [], questions };
}

export function holdSitting(
  sitting: Sitting,
  session: ModelSession,
  { budget: { concurrency } }: Settings,
): Promise<Opinion[]> {
  return runPanel([sitting], session, { concurrency, onAnswer: () => undefined });
}

export function mergeOpinions(
  opinions: readonly Opinion[],
  { document, known, masker }: Matter,
  session: ModelSession,
): ReturnType<typeof mergeFindings> {
  return mergeFindings(
    opinions.map((opinion) => aboutDocument(opinion, document.path)),
    { change: asChange(document), masker, ruleClaims: known, session },
    FOR_DOCUMENTS,
  );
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

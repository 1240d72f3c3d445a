import type { Claim } from '../../findings/finding.js';
import { accountFor } from '../../plans/panel/account.js';
import {
  holdSitting,
  mergeOpinions,
  writeSitting,
  type Matter,
} from '../../plans/panel/question-personas.js';
import { seatOf } from '../../plans/panel/seats.js';
import { selectDocumentPersonas, selectedAmong } from '../../triage/document-personas.js';
import { factsOf } from '../../triage/document-signals.js';
import type { Plan } from '../../plans/read/plan.js';
import type { PersonaChoice } from '../../report/report.js';
import type { PlanHearing } from '../changed-plans.js';
import { repositoryTools } from '../../lookup/tools.js';
import type { Gathered } from '../gather.js';
import type { Sitting } from '../../panel/ask/ask-personas.js';
import type { ReviewRequest } from '../request.js';

export interface PlanSitting {
  matter: Matter;
  selected: PersonaChoice[];
  sitting: Sitting;
}

/** Chooses the document personas and writes their questions. Null where this run owes the plan none. */
export function prepareSitting(
  plan: Plan,
  known: readonly Claim[],
  request: ReviewRequest,
  { scope, change, masker }: Gathered,
): PlanSitting | null {
  const { documentPersonas = [], only = [] } = request;
  if (only.length > 0 || !scope.readable.some(({ path }) => path === plan.path)) return null;
  const matter = { document: factsOf(plan), known, masker };
  const triage = selectDocumentPersonas(matter.document, documentPersonas, false);
  const seats = selectedAmong(documentPersonas, triage).map(seatOf);
  const sitting = writeSitting(seats, matter, repositoryTools(change.headTree), request);
  return { matter, selected: triage.selected, sitting };
}

/** They sit in the review's own session, under its budget and its deadline. */
export async function askAboutPlan(
  prepared: PlanSitting | null,
  { session, settings }: ReviewRequest,
): Promise<Pick<PlanHearing, 'claims' | 'removed' | 'problems' | 'selected'>> {
  if (session === null || prepared === null) {
    return { claims: [], removed: [], problems: [], selected: [] };
  }
  const { matter, selected, sitting } = prepared;
  const opinions = await holdSitting(sitting, session, settings);
  const { claims, removed } = await mergeOpinions(opinions, matter, session);
  return { claims, removed, selected, problems: accountFor(opinions, [], undefined).problems };
}

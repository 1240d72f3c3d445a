import { maskTree } from '../../diff/mask-change.js';
import { EMPTY_TREE } from '../../git/tree.js';
import { sumUsage } from '../../model/usage.js';
import type { PlanReport } from '../../report/plan-report.js';
import { repositoryTools } from '../../lookup/tools.js';
import type { PanelClaim } from '../../panel/ground/ground-findings.js';
import { mergeRemarks } from '../../panel/join/join-risks.js';
import type { PlanRequest } from '../request.js';
import { accountFor, type Account } from './account.js';
import { holdSitting, mergeOpinions, writeSitting, type Matter } from './question-personas.js';
import { seatPanel, seatRedTeam } from './seats.js';
import { selectDocumentPersonas, selectedAmong } from '../../triage/document-personas.js';

export type Hearing = Account &
  Pick<PlanReport, 'mode' | 'triage' | 'residualRisks' | 'removed' | 'usage'>;

export async function consultPanel(
  matter: Matter,
  request: PlanRequest,
): Promise<Hearing & { claims: PanelClaim[] }> {
  const { document, masker } = matter;
  const { personas, access, redTeam, tree, settings } = request;
  if (access.models === null) return { ...withoutPanel(access.missing), claims: [] };
  const triage = selectDocumentPersonas(document, personas, redTeam !== undefined);
  const selected = selectedAmong(personas, triage);
  const panel = seatPanel(selected, access.models, request);
  const benches = [panel, ...seatRedTeam(selected, request)];
  request.onPanel?.(
    document.path,
    benches.flatMap(({ seats }) => seats.map(({ reviewer }) => reviewer)),
  );

  const tools = tree === EMPTY_TREE ? [] : repositoryTools(maskTree(tree, masker));
  const [regular = [], ...others] = await Promise.all(
    benches.map(({ seats, session }) =>
      holdSitting(writeSitting(seats, matter, tools, request), session, settings),
    ),
  );
  const opinions = [...regular, ...others.flat()];
  const { claims, removed } = await mergeOpinions(opinions, matter, panel.session);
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

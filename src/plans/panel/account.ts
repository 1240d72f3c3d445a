import type { RedTeam } from '../../model/red-team.js';
import type { PlanReport } from '../../report/plan-report.js';
import type { Opinion } from '../../panel/ask/ask-personas.js';
import { groupBy } from '../../support/collections.js';

export type Account = Pick<PlanReport, 'status' | 'problems' | 'notes' | 'redTeam'>;

/** Every persona must answer. Of a red team, one model is enough. */
export function accountFor(
  regular: readonly Opinion[],
  adversaries: readonly Opinion[],
  team: RedTeam | undefined,
): Account {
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

function describeFailures(opinions: readonly Opinion[]): string[] {
  const failed = opinions.flatMap(({ persona, failure }) =>
    failure ? { persona, ...failure } : [],
  );
  return [...groupBy(failed, ({ message }) => message)].map(
    ([message, group]) =>
      `${group.map(({ persona }) => persona).join(', ')} did not finish. ${message}`,
  );
}

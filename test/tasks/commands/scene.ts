import { averageFinding } from '../../support/sample-change.js';
import { startScenario, type Scenario, type ScenarioOptions } from '../../support/scenario.js';

export const BLOCKER = averageFinding({ severity: 'P0' });
export const NOTE = { 'src/note.js': 'export const note = 1;\n' };

/** A pull request after its first review, which found `BLOCKER` and failed the gate. */
export async function startBlocked(options: ScenarioOptions = {}) {
  const scenario = await startScenario({ opinions: { correctness: [BLOCKER] }, ...options });
  const { report } = await scenario.review();
  scenario.model.requests.length = 0;
  return { scenario, id: report!.findings[0]!.id, thread: scenario.pullRequest.threads[0]! };
}

export function deleteSummary({ pullRequest }: Scenario) {
  pullRequest.comments = pullRequest.comments.filter(
    ({ body }) => !body.startsWith('<!-- conclave:summary:'),
  );
}

/** Holds back a model's opinion until `release`. `reached` resolves once it has been asked for. */
export function holdBack(findings: unknown[]) {
  let [onReached, release] = [() => {}, () => {}];
  const reached = new Promise<void>((resolve) => (onReached = resolve));
  const released = new Promise<void>((resolve) => (release = resolve));
  return { reached, release, opinion: () => (onReached(), released.then(() => findings)) };
}

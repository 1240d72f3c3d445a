import { groupBy, sumOf, unique } from '../support/collections.js';
import { moneyFor, type Price } from './prices.js';
import type { RunRecord } from './run-record.js';

export interface PersonaStats {
  persona: string;
  complexity: string;
  models: string[];
  calls: number;
  failedCalls: number;
  freshInputTokens: number;
  cachedInputTokens: number;
  outputTokens: number;
  seconds: number;
  reported: number;
  survived: number;
  /** Null unless each of its models has a price. */
  money: number | null;
}

/** What each persona cost and what came of it, the dearest first. */
export function summarise(runs: readonly RunRecord[], prices: readonly Price[]): PersonaStats[] {
  const tally = (kind: 'kept' | 'removed'): Map<string, string[]> =>
    groupBy(
      runs.flatMap((run) => run[kind]),
      (name) => name,
    );
  const [kept, removed] = [tally('kept'), tally('removed')];
  const byPersona = groupBy(
    runs.flatMap((run) => run.calls),
    (call) => call.persona,
  );
  const rows = [...byPersona].map(([persona, calls]): PersonaStats => {
    const survived = kept.get(persona)?.length ?? 0;
    return {
      persona,
      complexity: calls.at(-1)?.complexity ?? '',
      models: unique(calls.map(({ model }) => model)),
      calls: calls.length,
      failedCalls: calls.filter(({ outcome }) => !['answered', 'repaired'].includes(outcome))
        .length,
      freshInputTokens: sumOf(calls, (call) => call.inputTokens - call.cachedInputTokens),
      cachedInputTokens: sumOf(calls, (call) => call.cachedInputTokens),
      outputTokens: sumOf(calls, (call) => call.outputTokens),
      seconds: Math.round(sumOf(calls, (call) => call.milliseconds) / 1000),
      reported: survived + (removed.get(persona)?.length ?? 0),
      survived,
      money: moneyFor(calls, prices),
    };
  });
  const tokensOf = (row: PersonaStats): number => row.freshInputTokens + row.outputTokens;
  return rows.sort(
    (first, second) =>
      (second.money ?? 0) - (first.money ?? 0) || tokensOf(second) - tokensOf(first),
  );
}

export type ModelRole = 'triage' | 'review' | 'verify';

export interface TokenCounts {
  /** All input, cached tokens included. */
  inputTokens: number;
  cachedInputTokens: number;
  /** The input that was written to the cache, which some providers bill at a quarter more. */
  cacheWriteTokens?: number;
  outputTokens: number;
}

/** How hard a question is, which tells whether a cheaper model would do, and what comes out. */
export interface Work {
  complexity: 'rote' | 'mechanical' | 'analytical' | 'judgment';
  output: string;
}

/** By the name of the reply's schema. */
const WORK: Readonly<Record<string, Work>> = {
  ping: { complexity: 'rote', output: 'acknowledgement' },
  triage: { complexity: 'mechanical', output: 'selection' },
  rubric: { complexity: 'mechanical', output: 'checklist' },
  note: { complexity: 'mechanical', output: 'prose' },
  edit: { complexity: 'analytical', output: 'classification' },
  answer: { complexity: 'analytical', output: 'prose' },
  verdict: { complexity: 'judgment', output: 'verdict' },
  resolution: { complexity: 'judgment', output: 'verdict' },
  stack: { complexity: 'judgment', output: 'proposal' },
};

export function workOf(schemaName: string): Work {
  return WORK[schemaName] ?? { complexity: 'analytical', output: schemaName };
}

/** One question to a model, summed over its tool steps and its repair. */
export interface CallRecord extends TokenCounts, Work {
  freshInputTokens: number;
  role: ModelRole;
  /** Who asked: a persona's name, or the role's. */
  persona: string;
  model: string;
  milliseconds: number;
  /** `answered`, `repaired`, or the kind of failure. */
  outcome: string;
  /** Set where this model is a fallback: which one should have answered, and why it did not. */
  inPlaceOf?: { model: string; reason: string };
}

export interface Usage extends TokenCounts {
  calls: CallRecord[];
}

export function sumUsage(calls: readonly CallRecord[]): Usage {
  return { ...sumCounts(calls), calls: [...calls] };
}

export function sumCounts(calls: readonly TokenCounts[]): TokenCounts {
  const total = (count: keyof TokenCounts): number =>
    calls.reduce((sum, call) => sum + (call[count] ?? 0), 0);
  return {
    inputTokens: total('inputTokens'),
    cachedInputTokens: total('cachedInputTokens'),
    cacheWriteTokens: total('cacheWriteTokens'),
    outputTokens: total('outputTokens'),
  };
}

export function addUsage(record: CallRecord, usage: TokenCounts): void {
  record.inputTokens += usage.inputTokens;
  record.freshInputTokens += usage.inputTokens - usage.cachedInputTokens;
  record.cachedInputTokens += usage.cachedInputTokens;
  record.cacheWriteTokens = (record.cacheWriteTokens ?? 0) + (usage.cacheWriteTokens ?? 0);
  record.outputTokens += usage.outputTokens;
}

/** What a request takes from a budget. Cached input counts a tenth, as providers bill it. */
export function chargeFor({ inputTokens, cachedInputTokens, outputTokens }: TokenCounts): number {
  return inputTokens - Math.floor(cachedInputTokens * 0.9) + outputTokens;
}

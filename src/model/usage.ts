export type ModelRole = 'triage' | 'review' | 'verify';

export interface TokenCounts {
  /** All input, cached tokens included. */
  inputTokens: number;
  cachedInputTokens: number;
  outputTokens: number;
}

/** One question to a model, summed over its tool steps and its repair. */
export interface CallRecord extends TokenCounts {
  role: ModelRole;
  /** Who asked: a persona's name, or the role's. */
  persona: string;
  model: string;
  milliseconds: number;
  /** `answered`, `repaired`, or the kind of failure. */
  outcome: string;
}

export interface Usage extends TokenCounts {
  calls: CallRecord[];
}

export function sumUsage(calls: readonly CallRecord[]): Usage {
  const total = (count: keyof TokenCounts): number =>
    calls.reduce((sum, call) => sum + call[count], 0);
  return {
    inputTokens: total('inputTokens'),
    cachedInputTokens: total('cachedInputTokens'),
    outputTokens: total('outputTokens'),
    calls: [...calls],
  };
}

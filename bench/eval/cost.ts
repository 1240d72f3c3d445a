import type { TokenCounts, Usage } from '../../src/model/usage.js';
import { moneyFor, type Price } from '../../src/stats/prices.js';

export interface Cost extends TokenCounts {
  calls: number;
  money: number | null;
}

export function costOf({ calls, ...tokens }: Usage, prices: Price[]): Cost {
  return { calls: calls.length, ...tokens, money: moneyFor(calls, prices) };
}

import type { CallRecord } from '../model/usage.js';
import { sumOf, unique } from '../support/collections.js';
import { UsageError } from '../support/errors.js';

/** The providers that report cache writes bill them at a quarter more than other input. */
const CACHE_WRITE_SURCHARGE = 0.25;

/** For a million tokens, in any one currency. */
export interface Price {
  /** Undefined for every model that has no price of its own. */
  model: string | undefined;
  input: number;
  cached: number;
  output: number;
}

type PricedCall = Pick<
  CallRecord,
  'model' | 'inputTokens' | 'cachedInputTokens' | 'cacheWriteTokens' | 'outputTokens'
>;

export function parsePrice(text: string): Price {
  const match = /^(?:(.+)=)?(\d*\.?\d+),(\d*\.?\d+),(\d*\.?\d+)$/.exec(text.replace(/\s/g, ''));
  if (match === null) {
    const remedy = 'Write [MODEL=]INPUT,CACHED,OUTPUT for a million tokens, such as 3,0.3,15.';
    throw new UsageError(`"${text}" is not a price.`, remedy);
  }
  const [, model, input, cached, output] = match;
  return { model, input: Number(input), cached: Number(cached), output: Number(output) };
}

/** Null unless every model that was called has a price. */
export function moneyFor(calls: readonly PricedCall[], prices: readonly Price[]): number | null {
  const amounts = calls.map((call) => charge(call, prices));
  const isPriced = prices.length > 0 && !amounts.includes(null);
  return isPriced ? sumOf(amounts, (amount) => amount ?? 0) / 1e6 : null;
}

/** The models that keep a cost from being shown. None, when no price was given at all. */
export function unpricedModels(calls: readonly PricedCall[], prices: readonly Price[]): string[] {
  if (prices.length === 0) return [];
  return unique(calls.filter((call) => charge(call, prices) === null).map(({ model }) => model));
}

function charge(call: PricedCall, prices: readonly Price[]): number | null {
  const price =
    prices.find(({ model }) => model === call.model) ??
    prices.find(({ model }) => model === withoutProvider(call.model)) ??
    prices.find(({ model }) => !model);
  if (price === undefined) return null;
  return (
    (call.inputTokens - call.cachedInputTokens) * price.input +
    call.cachedInputTokens * price.cached +
    (call.cacheWriteTokens ?? 0) * price.input * CACHE_WRITE_SURCHARGE +
    call.outputTokens * price.output
  );
}

function withoutProvider(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

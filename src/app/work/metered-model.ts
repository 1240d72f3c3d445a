import { estimateInput, estimateUsage } from '../../model/estimate.js';
import { ModelError, type Model } from '../../model/model.js';
import type { TokenCounts } from '../../model/usage.js';
import { sumOf } from '../../support/collections.js';
import { countOf } from '../../support/words.js';
import type { MainCalls } from './protocol.js';

interface Meter {
  main: Pick<MainCalls, 'spend' | 'countTokens'>;
  account: string;
  dailyTokens: number | null;
  warn: (error: unknown) => void;
}

/** Charges the input before a request is sent, so that calls at once cannot share the last tokens. */
export function meteredModel(model: Model, { main, account, dailyTokens, warn }: Meter): Model {
  async function reserve(day: string, tokens: number): Promise<void> {
    if (dailyTokens === null) return;
    const isAllowed = await main.spend(account, day, tokens, dailyTokens).catch(cannotCount);
    if (!isAllowed) throw overLimit(account, dailyTokens);
  }

  async function correct(day: string, tokens: number): Promise<void> {
    if (dailyTokens !== null) await main.spend(account, day, tokens, null).catch(warn);
  }

  return {
    name: model.name,
    async complete(request, options) {
      const day = new Date().toISOString().slice(0, 10);
      const reserved = estimateInput(request);
      await reserve(day, reserved);
      const billed: TokenCounts[] = [];
      const onDiscarded = (usage: TokenCounts): void => {
        billed.push(usage);
        options.onDiscarded?.(usage);
      };
      try {
        const reply = await model.complete(request, { ...options, onDiscarded });
        billed.push(reply.usage ?? estimateUsage(request, reply.parts));
        return reply;
      } catch (error) {
        // An abandoned request is billed all the same.
        if (options.signal.aborted) billed.push(estimateUsage(request, []));
        throw error;
      } finally {
        for (const usage of billed) await main.countTokens(usage);
        const used = sumOf(billed, (usage) => usage.inputTokens + usage.outputTokens);
        await correct(day, used - reserved);
      }
    },
  };
}

function overLimit(account: string, limit: number): ModelError {
  const message = `${account} has reached its daily limit of ${countOf(limit, 'token')}. Run the review again after midnight UTC, or ask the App's operator to raise CONCLAVE_DAILY_TOKENS.`;
  return new ModelError({ kind: 'budget', message });
}

function cannotCount(): never {
  const message = "The daily token limit could not be checked: the App's database did not answer.";
  throw new ModelError({ kind: 'unavailable', message });
}

import { countOf } from '../support/words.js';
import { createBudget } from './budget.js';
import type { Clock } from './clock.js';
import { estimateInput, estimateUsage } from './estimate.js';
import { ModelError, textOf, type Model, type ModelReply, type ModelRequest } from './model.js';
import { chargeFor, type TokenCounts } from './usage.js';

/** A budget that is nearly spent lowers the cap on a reply, down to this. */
const SMALLEST_CAP = 2000;
/** For a model that used up its cap on thinking. The last is the most that current models allow. */
const RAISED_CAPS = [32_000, 64_000, 128_000];

export interface Caller {
  model: Model;
  /** The place of the question among all that were asked. */
  rank: number;
  hasFallback: boolean;
  onAnswering: () => void;
  onUsage: (usage: TokenCounts) => void;
}

export type Gateway = (request: ModelRequest, caller: Caller) => Promise<ModelReply>;

/** The one way out for a session's requests: within the budget, in time, to a working model. */
export function openGateway(tokens: number, clock: Clock): Gateway {
  const budget = createBudget(tokens);
  const lastingErrors = new Map<string, ModelError>();
  const raisedCaps = new Map<string, number>();

  function checkOpen(model: Model): void {
    const error = lastingErrors.get(model.name);
    if (error !== undefined) throw error;
    clock.check();
  }

  async function complete(request: ModelRequest, caller: Caller): Promise<ModelReply> {
    const { model, hasFallback, onAnswering, onUsage } = caller;
    checkOpen(model);
    try {
      const reply = await clock.bound(model.name, (time) =>
        model.complete(request, { ...time, hasFallback, onAnswering, onDiscarded: onUsage }),
      );
      onAnswering();
      onUsage(reply.usage ?? estimateUsage(request, reply.parts));
      return reply;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      const { kind } = error.failure;
      // With another model at hand, one that is down is not worth a new round of retries.
      if (error.isLasting || (hasFallback && kind === 'unavailable')) {
        lastingErrors.set(model.name, error);
      }
      // An abandoned request is billed all the same.
      if (kind === 'timeout' || kind === 'cancelled') onUsage(estimateUsage(request, []));
      throw error;
    }
  }

  async function withinBudget(request: ModelRequest, caller: Caller): Promise<ModelReply> {
    checkOpen(caller.model);
    const input = estimateInput(request);
    const cap = request.maxOutputTokens;
    const wanted = { least: input + Math.min(cap, SMALLEST_CAP), most: input + cap };
    const reservation = await budget.reserve(wanted, caller.rank);
    if (reservation === null) throw overBudget(tokens, wanted.least);
    let used = 0;
    const onUsage = (usage: TokenCounts): void => {
      used += chargeFor(usage);
      caller.onUsage(usage);
    };
    try {
      const granted = { ...request, maxOutputTokens: reservation.tokens - input };
      return await complete(granted, { ...caller, onUsage });
    } finally {
      reservation.settle(used);
    }
  }

  return async (request, caller) => {
    const { name } = caller.model;
    for (;;) {
      const cap = Math.max(request.maxOutputTokens, raisedCaps.get(name) ?? 0);
      const reply = await withinBudget({ ...request, maxOutputTokens: cap }, caller);
      const higher = RAISED_CAPS.find((each) => each > cap);
      if (reply.finish !== 'cut-off' || reply.isAtLimit || higher === undefined) return reply;
      raisedCaps.set(name, Math.max(higher, raisedCaps.get(name) ?? 0));
      // A part of an answer is kept, and its repair gets the higher cap.
      if (textOf(reply.parts).trim() !== '') return reply;
    }
  };
}

function overBudget(tokens: number, wanted: number): ModelError {
  const cause = `The budget of ${countOf(tokens, 'token')} has no room for a request of ${countOf(wanted, 'token')}.`;
  return new ModelError({
    kind: 'budget',
    message: `${cause} Raise the budget or split the change.`,
  });
}

import { countOf } from '../support/words.js';
import { createBudget } from './budget.js';
import type { Clock } from './clock.js';
import { estimateInput, estimateUsage } from './estimate.js';
import { ModelError, type Model, type ModelReply, type ModelRequest } from './model.js';
import type { TokenCounts } from './usage.js';

export interface Caller {
  model: Model;
  /** The place of the question among all that were asked. */
  rank: number;
  onAnswering: () => void;
  onUsage: (usage: TokenCounts) => void;
}

export type Gateway = (request: ModelRequest, caller: Caller) => Promise<ModelReply>;

/** The one way out for a session's requests: within the budget, in time, to a working model. */
export function openGateway(tokens: number, clock: Clock): Gateway {
  const budget = createBudget(tokens);
  const lastingErrors = new Map<string, ModelError>();

  function checkOpen(model: Model): void {
    const error = lastingErrors.get(model.name);
    if (error !== undefined) throw error;
    clock.check();
  }

  async function complete(
    request: ModelRequest,
    { model, onAnswering, onUsage }: Caller,
  ): Promise<ModelReply> {
    checkOpen(model);
    try {
      const reply = await clock.bound(model.name, (signal, deadline) =>
        model.complete(request, { signal, deadline, onAnswering }),
      );
      onAnswering();
      onUsage(reply.usage ?? estimateUsage(request, reply.parts));
      return reply;
    } catch (error) {
      if (!(error instanceof ModelError)) throw error;
      if (error.isLasting) lastingErrors.set(model.name, error);
      // An abandoned request is billed all the same.
      if (['timeout', 'cancelled'].includes(error.failure.kind))
        onUsage(estimateUsage(request, []));
      throw error;
    }
  }

  return async (request, caller) => {
    checkOpen(caller.model);
    const wanted = estimateInput(request) + request.maxOutputTokens;
    const reservation = await budget.reserve(wanted, caller.rank);
    if (reservation === null) throw overBudget(tokens, wanted);
    let used = 0;
    const onUsage = (usage: TokenCounts): void => {
      used = usage.inputTokens + usage.outputTokens;
      caller.onUsage(usage);
    };
    try {
      return await complete(request, { ...caller, onUsage });
    } finally {
      reservation.settle(used);
    }
  };
}

function overBudget(tokens: number, wanted: number): ModelError {
  const cause = `The budget of ${countOf(tokens, 'token')} has no room for a request of up to ${countOf(wanted, 'token')}.`;
  return new ModelError({
    kind: 'budget',
    message: `${cause} Raise the budget or split the change.`,
  });
}

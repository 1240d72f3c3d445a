import { setTimeout as sleep } from 'node:timers/promises';
import type { ModelSettings } from '../choice.js';
import type { CompletionOptions, Model, ModelReply, ModelRequest } from '../model.js';
import { buildCall } from './build-call.js';
import { causeOf, isFinal } from './cause.js';
import { complaintOf } from './complaint.js';
import { concede, type Concessions } from './concessions.js';
import type { Dialect } from './dialects.js';
import { explain } from './explain.js';
import { retryDelay } from './retry.js';
import { send } from './send.js';

const MOST_CONCESSIONS = 8;

/** A model that retries what may pass, and does without what its endpoint rejects. */
export function createSdkModel(settings: ModelSettings, dialect: Dialect): Model {
  const learnt: Concessions = { ...dialect.concessions };

  async function attempt(
    request: ModelRequest,
    concessions: Concessions,
    { signal, onAnswering }: CompletionOptions,
  ): Promise<ModelReply> {
    let isAnswering = false;
    const accept = (): void => {
      if (isAnswering) return;
      isAnswering = true;
      // Only what led to an answer is remembered, so a misread error leaves no trace.
      Object.assign(learnt, concessions);
      onAnswering?.();
    };
    const call = { ...buildCall(request, dialect, concessions), abortSignal: signal };
    const reply = await send(call, dialect, concessions, accept);
    signal.throwIfAborted();
    accept();
    return reply;
  }

  async function complete(request: ModelRequest, options: CompletionOptions): Promise<ModelReply> {
    const trials: Concessions[] = [];
    let retries = 0;
    for (;;) {
      const concessions = trials.reduce((all, trial) => ({ ...all, ...trial }), { ...learnt });
      try {
        return await attempt(request, concessions, options);
      } catch (error) {
        options.signal.throwIfAborted();
        const complaint = complaintOf(error, settings.modelId);
        const mayConcede = trials.length < MOST_CONCESSIONS && !isFinal(causeOf(complaint));
        const trial = mayConcede ? concede(complaint, request, concessions) : null;
        if (trial !== null) {
          trials.push(trial);
          continue;
        }
        const delay = retryDelay(complaint, retries, options.deadline);
        if (delay === null) throw explain(complaint, settings, request);
        retries += 1;
        await sleep(delay, undefined, { signal: options.signal });
      }
    }
  }

  return { name: settings.name, complete };
}

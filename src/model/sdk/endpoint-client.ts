import { setTimeout as sleep } from 'node:timers/promises';
import type { ModelSettings } from '../choice.js';
import { estimateInput } from '../estimate.js';
import type { CompletionOptions, ModelReply, ModelRequest } from '../model.js';
import { buildCall } from './build-call.js';
import { causeOf } from './cause.js';
import { complaintOf, type Complaint } from './complaint.js';
import { concede, outputCapOf, type Concessions } from './concessions.js';
import { promptRoom } from './context-window.js';
import type { Dialect } from './dialects.js';
import { explain, overWindow, stillLimited } from './explain.js';
import { RateLimit } from './rate-limit.js';
import { requestedDelay, retryDelay } from './retry.js';
import { send } from './send.js';

const MOST_CONCESSIONS = 12;
/** How long a rate limit is waited out. Less where another model could answer. */
const PATIENCE_SECONDS = { alone: 900, withFallback: 90 };

export interface Exchange {
  reply: ModelReply;
  /** What the request that was answered did without. */
  concessions: Concessions;
}

/** Gets one request answered: it retries what may pass, and does without what is rejected. */
export class EndpointClient {
  readonly learnt: Concessions;
  private readonly rateLimit = new RateLimit();

  constructor(
    private readonly settings: ModelSettings,
    private readonly dialect: Dialect,
  ) {
    this.learnt = { ...dialect.concessions };
  }

  /** `forOnce` holds for this request only, and is not remembered. */
  async exchange(
    request: ModelRequest,
    options: CompletionOptions,
    forOnce: Concessions = {},
  ): Promise<Exchange> {
    const trials: Concessions[] = [];
    const latest = endOfPatience(options);
    for (let retries = 0; ;) {
      const endTurn = await this.awaitTurn(latest, options);
      const tried = trials.reduce((all, trial) => ({ ...all, ...trial }), {});
      const concessions = { ...this.learnt, ...tried, ...forOnce };
      try {
        if (estimateInput(request) > promptRoom(concessions)) break;
        const reply = await this.attempt(request, concessions, options.signal, () => {
          this.remember(tried);
          endTurn();
          options.onAnswering?.();
        });
        return { reply, concessions };
      } catch (error) {
        options.signal.throwIfAborted();
        const complaint = complaintOf(error, this.settings.modelId);
        const trial =
          trials.length < MOST_CONCESSIONS ? concede(complaint, request, concessions) : null;
        // A window that the endpoint names is a fact, whether or not this request can fit it.
        if (trial?.window !== undefined) Object.assign(this.learnt, trial);
        if (trial !== null) trials.push(trial);
        else if (isRateLimit(complaint)) this.rateLimit.refuse(requestedDelay(complaint));
        else await this.pauseOrFail(complaint, request, retries++, options);
      } finally {
        endTurn();
      }
    }
    throw overWindow(this.settings, this.learnt);
  }

  private async awaitTurn(latest: number, options: CompletionOptions): Promise<() => void> {
    const waiting = this.rateLimit.awaitTurn(latest, options.signal);
    if (this.rateLimit.isReached) options.onWaiting?.(waiting);
    const endTurn = await waiting;
    if (endTurn === null) throw stillLimited(this.settings);
    return endTurn;
  }

  private async attempt(
    request: ModelRequest,
    concessions: Concessions,
    signal: AbortSignal,
    onAnswering: () => void,
  ): Promise<ModelReply> {
    let isAnswering = false;
    const accept = (): void => {
      if (!isAnswering) onAnswering();
      isAnswering = true;
    };
    const call = { ...buildCall(request, this.dialect, concessions), abortSignal: signal };
    const reply = await send(call, this.dialect, concessions, accept);
    signal.throwIfAborted();
    accept();
    const wasLowered = (outputCapOf(request, concessions) ?? 0) < request.maxOutputTokens;
    return reply.finish === 'cut-off' && wasLowered ? { ...reply, isAtLimit: true } : reply;
  }

  /** Only what led to an answer is remembered, so a misread error leaves no trace. */
  private remember(tried: Concessions): void {
    const { window, density } = this.learnt;
    // A cap that was lowered to fit one prompt says nothing about the next.
    Object.assign(this.learnt, tried, { window, density, fittedCap: undefined });
    this.rateLimit.accept();
  }

  private async pauseOrFail(
    complaint: Complaint,
    request: ModelRequest,
    retries: number,
    { signal, deadline }: CompletionOptions,
  ): Promise<void> {
    const delay = retryDelay(complaint, retries, deadline);
    if (delay === null) throw explain(complaint, this.settings, request, this.learnt);
    await sleep(delay, undefined, { signal });
  }
}

function isRateLimit(complaint: Complaint): boolean {
  return causeOf(complaint) === 'rate-limit' && complaint.headers['x-should-retry'] !== 'false';
}

function endOfPatience({ deadline = Infinity, hasFallback }: CompletionOptions): number {
  const seconds = hasFallback ? PATIENCE_SECONDS.withFallback : PATIENCE_SECONDS.alone;
  return Math.min(deadline, Date.now() + seconds * 1000);
}

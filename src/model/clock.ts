import { countOf } from '../support/words.js';
import { ModelError } from './model.js';
import type { SessionLimits } from './question.js';

export interface Clock {
  /** Throws a `ModelError` once the session is cancelled or out of time. */
  check(): void;
  /** Gives `work` the time of one request, and rejects at its end even if `work` goes on. */
  bound<Result>(
    subject: string,
    work: (signal: AbortSignal, deadline: number) => Promise<Result>,
  ): Promise<Result>;
}

/** Beyond this, `setTimeout` fires at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/** It holds no timer between requests, so a session needs no closing. */
export function startClock(
  { callSeconds, totalSeconds }: SessionLimits,
  cancel?: AbortSignal,
): Clock {
  let sessionEnd = Date.now() + totalSeconds * 1000;

  function stopReason(): ModelError | null {
    if (cancel?.aborted) {
      return new ModelError({
        kind: 'cancelled',
        message: 'The review was cancelled. Run it again.',
      });
    }
    if (Date.now() < sessionEnd) return null;
    return timeout(`The review used up its ${countOf(totalSeconds, 'second')}.`);
  }

  function check(): void {
    const reason = stopReason();
    if (reason !== null) throw reason;
  }

  const bound: Clock['bound'] = async (subject, work) => {
    check();
    const deadline = Math.min(sessionEnd, Date.now() + callSeconds * 1000);
    const expiry = new AbortController();
    const expire = (): void => {
      // A timer may fire a moment early, which must not let one more request out.
      if (deadline === sessionEnd) sessionEnd = 0;
      expiry.abort();
    };
    const timer = setTimeout(expire, Math.min(deadline - Date.now(), LONGEST_TIMER));
    const signal = AbortSignal.any(cancel ? [cancel, expiry.signal] : [expiry.signal]);
    try {
      return await raceWith(signal, work(signal, deadline));
    } catch (error) {
      if (!signal.aborted) throw error;
      throw stopReason() ?? timeout(`${subject} took more than ${countOf(callSeconds, 'second')}.`);
    } finally {
      clearTimeout(timer);
    }
  };

  return { check, bound };
}

function timeout(cause: string): ModelError {
  const message = `${cause} Raise the time limit or use a faster model.`;
  return new ModelError({ kind: 'timeout', message });
}

function raceWith<Result>(signal: AbortSignal, work: Promise<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', reject);
    void work.then(resolve, reject).finally(() => {
      signal.removeEventListener('abort', reject);
    });
  });
}

import { countOf } from '../support/words.js';
import { ModelError, type CompletionOptions } from './model.js';
import type { SessionLimits } from './question.js';

export interface Clock {
  /** Throws a `ModelError` once the session is cancelled or out of time. */
  check(): void;
  hasStopped(): boolean;
  /** Gives `work` the time of one request, and rejects at its end even if `work` goes on. */
  bound<Result>(subject: string, work: (time: CallTime) => Promise<Result>): Promise<Result>;
}

type CallTime = Required<Pick<CompletionOptions, 'signal' | 'deadline' | 'onWaiting'>>;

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
    return timeout(`The review used up its ${countOf(totalSeconds, 'second')}.`, 'total_seconds');
  }

  function check(): void {
    const reason = stopReason();
    if (reason !== null) throw reason;
  }

  const bound: Clock['bound'] = async (subject, work) => {
    check();
    const expiry = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    let isOver = false;
    const allow = (seconds: number): void => {
      const end = Math.min(sessionEnd, Date.now() + seconds * 1000);
      const expire = (): void => {
        // A timer may fire a moment early, which must not let one more request out.
        if (end === sessionEnd) sessionEnd = 0;
        expiry.abort();
      };
      clearTimeout(timer);
      if (!isOver) timer = setTimeout(expire, Math.min(end - Date.now(), LONGEST_TIMER));
    };
    const restart = (): void => {
      allow(callSeconds);
    };
    const onWaiting = (wait: Promise<unknown>): void => {
      allow(Infinity);
      wait.then(restart, restart);
    };
    restart();
    const signal = AbortSignal.any(cancel ? [cancel, expiry.signal] : [expiry.signal]);
    try {
      return await raceWith(signal, work({ signal, deadline: sessionEnd, onWaiting }));
    } catch (error) {
      if (!signal.aborted) throw error;
      throw (
        stopReason() ??
        timeout(`${subject} took more than ${countOf(callSeconds, 'second')}.`, 'call_seconds')
      );
    } finally {
      isOver = true;
      clearTimeout(timer);
    }
  };

  return { check, hasStopped: () => stopReason() !== null, bound };
}

function timeout(cause: string, setting: string): ModelError {
  const message = `${cause} Raise budget.${setting}, or use a faster model.`;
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

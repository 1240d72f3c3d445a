import { setTimeout as sleep } from 'node:timers/promises';
import { countOf } from '../support/words.js';
import { RequestFailure } from './errors.js';

/** The pause before each new attempt after a server or network error, in milliseconds. */
export const BACKOFF = [200, 600, 1800] as const;

const LONGEST_TOTAL_WAIT = 15 * 60_000;
const MOST_RATE_LIMITS = 15;

interface RetryPolicy {
  /** Sending it twice does no harm. A rate-limited request was not carried out, so any is resent. */
  isRepeatable: boolean;
  signal?: AbortSignal;
}

/**
 * Octokit's retry plugin would resend a create that GitHub may have stored, and its throttling
 * plugin waits through an abort.
 */
export async function withRetries<Result>(
  attempt: () => Promise<Result>,
  { isRepeatable, signal }: RetryPolicy,
): Promise<Result> {
  const nextPause = pauseSchedule(isRepeatable);
  for (;;) {
    signal?.throwIfAborted();
    try {
      return await attempt();
    } catch (error) {
      signal?.throwIfAborted();
      if (!(error instanceof RequestFailure)) throw error;
      // An abort ends the pause early, and the top of the loop throws its reason.
      await sleep(nextPause(error), undefined, { signal }).catch(() => undefined);
    }
  }
}

/** Gives the pause that follows each failure of one request, and throws when it is time to stop. */
function pauseSchedule(isRepeatable: boolean): (failure: RequestFailure) => number {
  const backoff = isRepeatable ? [...BACKOFF] : [];
  let rateLimits = 0;
  let totalWait = 0;
  return (failure) => {
    if (failure.rateLimitWait === null) {
      const pause = failure.kind === 'unavailable' ? backoff.shift() : undefined;
      if (pause === undefined) throw failure;
      return pause;
    }
    rateLimits += 1;
    totalWait += failure.rateLimitWait;
    if (totalWait > LONGEST_TOTAL_WAIT || rateLimits > MOST_RATE_LIMITS) {
      throw lastingRateLimit(failure, failure.rateLimitWait);
    }
    return failure.rateLimitWait;
  };
}

function lastingRateLimit(failure: RequestFailure, wait: number): RequestFailure {
  const remaining = countOf(Math.max(1, Math.ceil(wait / 60_000)), 'more minute');
  const cause = `${failure.message}, and the rate limit holds for about ${remaining}`;
  return new RequestFailure(failure.kind, failure.status, cause, wait);
}

import { causeOf, isPassing } from './cause.js';
import type { Complaint } from './complaint.js';

const RETRIES = 3;
/** An endpoint that says when to come back is worth more patience. */
const INVITED_RETRIES = 5;
const FIRST_BACKOFF_MILLISECONDS = 1000;
const LONGEST_WAIT_MILLISECONDS = 600_000;

/** The milliseconds to wait before the next try, or null when there should be none. */
export function retryDelay(
  complaint: Complaint,
  retriesMade: number,
  deadline = Infinity,
): number | null {
  if (!isWorthRetrying(complaint)) return null;
  const requested = requestedDelay(complaint);
  if (retriesMade >= (requested === null ? RETRIES : INVITED_RETRIES)) return null;
  const backoff = FIRST_BACKOFF_MILLISECONDS * 2 ** retriesMade;
  const delay = requested ?? backoff * (0.5 + Math.random() / 2);
  return delay < Math.min(deadline - Date.now(), LONGEST_WAIT_MILLISECONDS) ? delay : null;
}

function isWorthRetrying(complaint: Complaint): boolean {
  const advice = complaint.headers['x-should-retry'];
  const cause = causeOf(complaint);
  return isPassing(cause) ? advice !== 'false' : cause === 'rejected' && advice === 'true';
}

function requestedDelay({ headers, body }: Complaint): number | null {
  const retryAfter = headers['retry-after'] ?? '';
  const geminiSeconds = /"retryDelay"\s*:\s*"([\d.]+)s"/.exec(body)?.[1];
  const delay = [
    Number(headers['retry-after-ms']),
    retryAfter === '' ? NaN : Number(retryAfter) * 1000,
    Date.parse(retryAfter) - Date.now(),
    Number(geminiSeconds) * 1000,
  ].find((milliseconds) => Number.isFinite(milliseconds));
  return delay === undefined ? null : Math.max(0, delay);
}

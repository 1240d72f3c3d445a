import { sumOf } from '../../support/collections.js';
import { causeOf, isPassing } from './cause.js';
import type { Complaint } from './complaint.js';

const UNIT_MILLISECONDS = { h: 3_600_000, m: 60_000, s: 1000 };
const RETRIES = 3;
/** An endpoint that says when to come back is worth more patience. */
const INVITED_RETRIES = 5;
const FIRST_BACKOFF_MILLISECONDS = 1000;
const LONGEST_WAIT_MILLISECONDS = 600_000;

/**
 * The milliseconds to wait before the next try, or null when there should be none. The SDK's own
 * retries know no deadline, and read no wait from the body of a reply.
 */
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

/** The wait that the endpoint asks for, in milliseconds. */
export function requestedDelay({ headers, body, text }: Complaint): number | null {
  const retryAfter = headers['retry-after'] ?? '';
  const geminiSeconds = /"retryDelay"\s*:\s*"([\d.]+)s"/.exec(body)?.[1];
  const delay = [
    Number(headers['retry-after-ms']),
    retryAfter === '' ? NaN : Number(retryAfter) * 1000,
    Date.parse(retryAfter) - Date.now(),
    Number(geminiSeconds) * 1000,
    delayInWords(text),
  ].find((milliseconds) => Number.isFinite(milliseconds));
  return delay === undefined ? null : Math.max(0, delay);
}

/** As in "try again in 1m20.5s", "retry after 20 seconds" or "try again in 250ms". */
function delayInWords(text: string): number {
  const span = /(?:again|retry) (?:in|after) ((?:[\d.]+ ?[a-z]+ ?){1,3})/i.exec(text)?.[1] ?? '';
  const terms = [...span.toLowerCase().matchAll(/([\d.]+) ?(ms|milli|[hms])/g)];
  const milliseconds = terms.map(
    ([, amount, unit = '']) =>
      Number(amount) * (unit === 'h' || unit === 'm' || unit === 's' ? UNIT_MILLISECONDS[unit] : 1),
  );
  return terms.length === 0 ? NaN : sumOf(milliseconds, Number);
}

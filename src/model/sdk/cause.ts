import type { Complaint } from './complaint.js';

export type Cause =
  | 'options'
  | 'no-credit'
  | 'filtered'
  | 'too-large'
  | 'credentials'
  | 'unknown-model'
  | 'wrong-endpoint'
  | 'rate-limit'
  | 'unavailable'
  | 'rejected';

// Not "quota" or "billing" alone: Gemini uses both words for a limit that lifts within a minute.
const NO_CREDIT =
  /insufficient.(quota|credit|balance|funds)|credit balance|spend.(limit|cap)|spending (limit|cap)|API usage limits|billing_(error|hard_limit|not_active)|PerDay|budget.(has been )?exceeded/i;
const FILTERED = /content.?(filter|policy|management)|invalid_prompt|was flagged|cyber_policy/i;
const TOO_LARGE =
  /context.(length|window|size|limit)|(prompt|input) is too long|request.too.large|input token count|too many input tokens|max.model.len|(prompt|input).{0,30}(too long|longer than)|`inputs` tokens|reduce the length of/i;
/** In a 400 only: a rate limit and a cap on the output are described in like words. */
const OVER_A_LIMIT =
  /^(?!.*(max\w*.tokens|output|rate)).*((prompt|input) length|token limit|exceeds max\w* length)/is;
/** Inside a stream it has no status. */
const RATE_LIMIT = /rate.?limit|too many (requests|tokens)|throttl|resource.exhausted/i;
const WRONG_KEY =
  /API_KEY_INVALID|api.key.(not valid|expired)|(invalid|incorrect).(x-)?api.key|authentication_error/i;
const UNKNOWN_MODEL =
  /model_not_found|DeploymentNotFound|(unknown|invalid|not a valid|no such) model|model identifier is invalid|\bmodel\b.{0,20}(not found|does not exist)|model_decommissioned|\bmodel\b.{0,60}(retired|decommissioned|has been deprecated|no longer (available|supported)|end of (its )?life)/i;

/** Providers disagree about statuses, so the wording is read first. */
export function causeOf({ status, text, isAboutOptions }: Complaint): Cause {
  if (isAboutOptions) return 'options';
  if (status === 401 || WRONG_KEY.test(text)) return 'credentials';
  if (status === 402 || NO_CREDIT.test(text)) return 'no-credit';
  if (FILTERED.test(text)) return 'filtered';
  if (status === 413 || TOO_LARGE.test(text)) return 'too-large';
  if (status === 400 && OVER_A_LIMIT.test(text)) return 'too-large';
  if (status === 404 || status === 410 || UNKNOWN_MODEL.test(text)) return 'unknown-model';
  if (status === 403) return 'credentials';
  if (status === 429 || RATE_LIMIT.test(text)) return 'rate-limit';
  if (status === null || status === 408 || status === 409) return 'unavailable';
  if (status >= 500 && status !== 501) return 'unavailable';
  return status < 400 || status === 405 ? 'wrong-endpoint' : 'rejected';
}

export function isPassing(cause: Cause): boolean {
  return cause === 'rate-limit' || cause === 'unavailable';
}

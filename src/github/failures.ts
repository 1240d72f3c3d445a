import { z } from 'zod';
import { unique } from '../support/collections.js';
import { messageOf } from '../support/errors.js';
import { shorten } from '../support/words.js';
import { RequestFailure, type GitHubErrorKind } from './errors.js';

export interface Answer {
  status: number;
  headers: Record<string, string | number | undefined>;
  data: unknown;
}

const DEFAULT_RATE_LIMIT_WAIT = 60_000;
const LONGEST_EXPLANATION = 400;

const KIND_BY_STATUS: Partial<Record<number, GitHubErrorKind>> = {
  401: 'credentials',
  403: 'forbidden',
  404: 'not-found',
  408: 'unavailable',
  410: 'not-found',
};

const KIND_BY_GRAPHQL_TYPE: Partial<Record<string, GitHubErrorKind>> = {
  FORBIDDEN: 'forbidden',
  INSUFFICIENT_SCOPES: 'forbidden',
  NOT_FOUND: 'not-found',
  INTERNAL: 'unavailable',
  SERVICE_UNAVAILABLE: 'unavailable',
};

const errorObject = z.object({
  message: z.string().optional(),
  type: z.string().optional(),
  field: z.string().optional(),
  code: z.string().optional(),
});

const errorBody = z.object({
  message: z.string().optional(),
  errors: z
    .array(
      z.preprocess((each) => (typeof each === 'string' ? { message: each } : each), errorObject),
    )
    .catch([]),
});

type ErrorBody = z.infer<typeof errorBody>;

/** The failure in an answer, if any: an error status, or GraphQL errors under status 200. */
export function failureInAnswer(answer: Answer, token?: string): RequestFailure | null {
  const body = errorBody.catch({ errors: [] }).parse(answer.data);
  if (answer.status < 300 && body.errors.length === 0) return null;
  const explanation = shorten(withoutToken(explain(body), token), LONGEST_EXPLANATION);
  const cause = `GitHub answered ${answer.status}${explanation && ` (${explanation})`}`;
  return isRateLimit(answer, body)
    ? new RequestFailure('unavailable', answer.status, cause, rateLimitWait(answer.headers))
    : new RequestFailure(kindOf(answer.status, body), answer.status, cause);
}

export function failureToReach(error: unknown, token?: string): RequestFailure {
  const cause = withoutToken(messageOf(rootCauseOf(error)), token);
  return new RequestFailure('unavailable', null, `GitHub did not answer (${cause})`);
}

/** An App's token comes from GitHub too, so an outage must not be blamed on the credentials. */
export function failureToGetToken(error: unknown): RequestFailure {
  const status = z.object({ status: z.number() }).safeParse(error).data?.status ?? null;
  const kind = status !== null && status >= 500 ? 'unavailable' : 'credentials';
  return new RequestFailure(kind, status, `no token could be obtained (${messageOf(error)})`);
}

function explain(body: ErrorBody): string {
  const details = body.errors.map(
    ({ message, field = '', code = '' }) => message ?? `${field} ${code}`.trim(),
  );
  return unique([body.message, ...details])
    .filter(Boolean)
    .join(': ');
}

function kindOf(status: number, body: ErrorBody): GitHubErrorKind {
  if (status >= 500) return 'unavailable';
  if (status >= 300) return KIND_BY_STATUS[status] ?? 'rejected';
  // This is how GraphQL words its own time-outs and crashes, which have no type.
  if (/something went wrong/i.test(explain(body))) return 'unavailable';
  return KIND_BY_GRAPHQL_TYPE[body.errors[0]?.type ?? ''] ?? 'rejected';
}

function isRateLimit({ status, headers }: Answer, body: ErrorBody): boolean {
  if (status === 429) return true;
  if (status !== 200 && status !== 403) return false;
  if (status === 403 && (headers['retry-after'] !== undefined || isSpent(headers))) return true;
  return (
    body.errors.some((error) => error.type?.startsWith('RATE_LIMIT')) ||
    /rate limit|abuse detection/i.test(explain(body))
  );
}

function isSpent(headers: Answer['headers']): boolean {
  return String(headers['x-ratelimit-remaining']) === '0';
}

function rateLimitWait(headers: Answer['headers']): number {
  const told = Number(headers['retry-after']);
  if (told >= 0) return told * 1000;
  const reset = Number(headers['x-ratelimit-reset']) * 1000;
  if (!isSpent(headers) || Number.isNaN(reset)) return DEFAULT_RATE_LIMIT_WAIT;
  // The reset time is on GitHub's clock, which ours may not match.
  const now = Date.parse(String(headers.date)) || Date.now();
  return Math.max(1000, reset - now);
}

function rootCauseOf(error: unknown): unknown {
  const cause = z.object({ cause: z.unknown() }).safeParse(error).data?.cause;
  return cause === undefined || messageOf(cause) === '' ? error : rootCauseOf(cause);
}

function withoutToken(text: string, token: string | undefined): string {
  return token ? text.replaceAll(token, '[token]') : text;
}

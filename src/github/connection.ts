import { Octokit } from '@octokit/rest';
import { z } from 'zod';
import {
  GitHubError,
  RequestFailure,
  UnexpectedAnswer,
  type GitHubErrorKind,
  type Purpose,
} from './errors.js';
import { failureInAnswer, failureToGetToken, failureToReach, type Answer } from './failures.js';
import { withRetries } from './retry.js';

export interface ConnectionOptions {
  /** `https://api.github.com`, or `https://HOST/api/v3` for GitHub Enterprise Server. */
  apiUrl: string;
  /** Derived from `apiUrl` unless given. */
  graphqlUrl?: string;
  /** Asked before every request, because an App's token expires after an hour. */
  token: () => Promise<string | undefined>;
  /** Called after a refusal, which is tried again if `token` then gives another. */
  renewToken?: () => void;
  /** Whose token it is taken to be, where GitHub will not say. */
  usualLogin?: () => Promise<string>;
  /** Ends requests and waits. They reject with the signal's reason, not with a `GitHubError`. */
  signal?: AbortSignal;
  /** For each attempt at a request. */
  timeoutMilliseconds?: number;
}

/** Answers are checked against the schema, and failures are thrown as `GitHubError`. */
export interface GitHubConnection extends Pick<ConnectionOptions, 'usualLogin'> {
  rest<Result>(
    purpose: Purpose,
    schema: z.ZodType<Result>,
    /** `request` is for routes that Octokit has no method for. */
    send: (api: Octokit['rest'], request: Octokit['request']) => Promise<Answer>,
  ): Promise<Result>;
  /** Retried like any read, so not for mutations that create something. */
  query<Result>(
    purpose: Purpose,
    schema: z.ZodType<Result>,
    query: string,
    variables: Record<string, unknown>,
  ): Promise<Result>;
}

/** Spread into the parameters of a POST that does no harm when it is sent twice. */
export const REPEATABLE = { request: { isRepeatable: true } };

/** Spread into the parameters of a read whose usual answer is 404, which is worth no new token. */
export const MAY_BE_ABSENT = { request: { mayBeAbsent: true } };

const DEFAULT_TIMEOUT = 60_000;
const REFUSALS: readonly GitHubErrorKind[] = ['credentials', 'forbidden', 'not-found'];
const ignore = (): void => undefined;
const SILENT = { debug: ignore, info: ignore, warn: ignore, error: ignore };

export function connectGitHub(options: ConnectionOptions): GitHubConnection {
  const apiUrl = options.apiUrl.replace(/\/+$/, '');
  const url = options.graphqlUrl ?? `${apiUrl.replace(/\/api\/v3$/, '/api')}/graphql`;
  const octokit = createOctokit({ ...options, apiUrl, graphqlUrl: url });
  return {
    usualLogin: options.usualLogin,
    rest: (purpose, schema, send) => settle(purpose, schema, send(octokit.rest, octokit.request)),
    async query(purpose, schema, query, variables) {
      const answer = octokit.request({ method: 'POST', url, query, variables, ...REPEATABLE });
      return (await settle(purpose, z.object({ data: schema }), answer)).data;
    },
  };
}

function createOctokit(options: ConnectionOptions): Octokit {
  const fetch = timedFetch(options.timeoutMilliseconds ?? DEFAULT_TIMEOUT, options.signal);
  const octokit = new Octokit({
    baseUrl: options.apiUrl,
    userAgent: 'conclave-review',
    log: SILENT,
    request: { fetch, log: SILENT },
  });
  octokit.hook.wrap('request', (send, request) => {
    const isRepeatable = request.method !== 'POST' || request.request.isRepeatable === true;
    const sendWith = (token: string | undefined): Promise<Awaited<ReturnType<typeof send>>> => {
      // Hooks share this one object and ignore the argument of `send`, so it is changed in place.
      if (token) request.headers = { ...request.headers, authorization: `Bearer ${token}` };
      return answerOf(async () => send(request), token);
    };
    const refusals = REFUSALS.filter(
      (kind) => kind !== 'not-found' || request.request.mayBeAbsent !== true,
    );
    const attempt = (): ReturnType<typeof sendWith> =>
      withToken(sendWith, options, request.url, refusals);
    return withRetries(attempt, { isRepeatable, signal: options.signal });
  });
  return octokit;
}

/** A refused request was not carried out, so even one that creates something may be sent again. */
async function withToken<Success>(
  send: (token: string | undefined) => Promise<Success>,
  options: ConnectionOptions,
  url: string,
  refusals: readonly GitHubErrorKind[],
): Promise<Success> {
  const token = await obtainToken(options, url);
  try {
    return await send(token);
  } catch (error) {
    const isRefusal = error instanceof RequestFailure && refusals.includes(error.kind);
    if (!isRefusal || options.renewToken === undefined) throw error;
    options.renewToken();
    const renewed = await obtainToken(options, url);
    if (renewed === token) throw error;
    return send(renewed);
  }
}

async function obtainToken(options: ConnectionOptions, url: string): Promise<string | undefined> {
  const token = await options.token().catch((error: unknown) => {
    throw failureToGetToken(error);
  });
  if (!token && url === options.graphqlUrl) {
    throw new RequestFailure('credentials', null, "GitHub's GraphQL API needs a token");
  }
  return token?.trim();
}

async function answerOf<Success extends Answer>(
  send: () => Promise<Success>,
  token: string | undefined,
): Promise<Success> {
  const answer = await send().catch((error: unknown) => {
    const { response } = error as { response?: Answer };
    throw (response && failureInAnswer(response, token)) ?? failureToReach(error, token);
  });
  const failure = failureInAnswer(answer, token);
  if (failure) throw failure;
  return answer;
}

async function settle<Result>(
  purpose: Purpose,
  schema: z.ZodType<Result>,
  pending: Promise<Answer>,
): Promise<Result> {
  const answer = await pending.catch((error: unknown) => {
    throw error instanceof RequestFailure ? new GitHubError(purpose, error) : error;
  });
  const parsed = schema.safeParse(answer.data);
  if (parsed.success) return parsed.data;
  const where = parsed.error.issues[0]?.path.join('.') ?? '';
  const cause = `the answer is not what GitHub's API sends${where && ` (at ${where})`}`;
  throw new UnexpectedAnswer(purpose, new RequestFailure('unavailable', answer.status, cause));
}

/**
 * A `fetch` that reads the whole answer within a time limit. Left to itself, Octokit would take a
 * body that breaks off halfway for a successful, empty one.
 */
function timedFetch(milliseconds: number, signal?: AbortSignal): typeof fetch {
  return async (url, options) => {
    const deadline = new AbortController();
    const timer = setTimeout(() => {
      deadline.abort(new Error(`timed out after ${milliseconds / 1000} s`));
    }, milliseconds);
    try {
      const either = signal ? AbortSignal.any([signal, deadline.signal]) : deadline.signal;
      const response = await fetch(url, { ...options, signal: either });
      const body = await response.arrayBuffer();
      const { status, headers } = response;
      return new Response(body.byteLength === 0 ? null : body, { status, headers });
    } finally {
      clearTimeout(timer);
    }
  };
}

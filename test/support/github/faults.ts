import type { Reply } from './http.js';

export interface LoggedRequest {
  /** The route's name, as Octokit has it (`pulls.createReview`); or `graphql`, `git`, `unknown`. */
  name: string;
  method: string;
  /** Without `/api/v3`. */
  path: string;
  query: Record<string, string>;
  body: any;
  /** Whose token came with it. */
  login?: string;
  /** Unset until answered; 0 if the connection was dropped. */
  status?: number;
}

/** A route's name, a pattern for "METHOD /path", or a test of your own. */
export type Matcher = string | RegExp | ((request: LoggedRequest) => boolean);

export interface Fault extends Reply {
  /** 0 drops the connection instead of answering. */
  status: number;
  /** Carry the request out first, as GitHub sometimes does before it answers 502. */
  afterStoring?: boolean;
  /** Once unless given; may be `Infinity`. */
  times?: number;
}

/** Things to do to matching requests, each a limited number of times. */
export class Triggers<Effect> {
  private readonly entries: { matcher: Matcher; effect: Effect; left: number }[] = [];

  add(matcher: Matcher, effect: Effect, times = 1) {
    this.entries.push({ matcher, effect, left: times });
  }

  /** Uses up the first that matches. */
  take(request: LoggedRequest) {
    const entry = this.entries.find(({ matcher, left }) => left > 0 && matches(matcher, request));
    if (entry) entry.left -= 1;
    return entry?.effect;
  }
}

export function matches(matcher: Matcher, request: LoggedRequest) {
  if (typeof matcher === 'string') return request.name === matcher;
  if (typeof matcher === 'function') return matcher(request);
  return matcher.test(`${request.method} ${request.path}`);
}

export interface RepositoryName {
  owner: string;
  repo: string;
}

export interface PullRequest {
  number: number;
  title: string;
  description: string;
  author: string;
  isDraft: boolean;
  isOpen: boolean;
  /** Only once it is merged. `baseSha` is where the base stood at its last push. */
  merge?: { commit: string | null; baseSha: string | null };
  isFork: boolean;
  /** Whether it is a layer of a native stack. */
  isStacked: boolean;
  /** The branch that its native stack is merged into. */
  stackBase?: string;
  /** ISO 8601. */
  updatedAt?: string;
  labels: string[];
  head: { sha: string; ref: string };
  base: { ref: string };
  /** The base repository, which also serves the commits of forks. */
  repository: { cloneUrl: string; webUrl: string; defaultBranch?: string };
}

export interface Comparison {
  mergeBase: string;
  /** Oldest first; the first hundred at most. */
  commits: { sha: string; message: string }[];
}

export interface Comment {
  /** The REST id. */
  id: number;
  url: string;
  body: string;
  /** ISO 8601. */
  createdAt: string;
  /** A bot's login ends in `[bot]`. A deleted account is `ghost`. */
  author: string;
  isBot: boolean;
  /** Written by the identity whose token this client holds. */
  isOwn: boolean;
  /** Written by another job that holds the same token, and therefore not `isOwn`. */
  isOtherJobs?: boolean;
  /** Last edited by an account other than its author. */
  isEditedByOther: boolean;
}

export interface Review extends Comment {
  state: string;
}

export interface Thread {
  /** The GraphQL node id. Null where the conversation was read by REST. */
  id: string | null;
  path: string;
  /** Null when the thread is outdated or is about the whole file. */
  line: number | null;
  originalLine: number | null;
  side: 'new' | 'old';
  isResolved: boolean;
  isOutdated: boolean;
  /** Oldest first. Comments of a pending review are left out. */
  comments: (Comment & { diffHunk: string })[];
}

/** Everything said on a pull request, all pages, and where the pull request stands now. */
export interface Conversation {
  headSha: string;
  baseRef: string;
  comments: Comment[];
  reviews: Review[];
  threads: Thread[];
}

export interface InlineComment {
  path: string;
  side: 'new' | 'old';
  /** Equal to `line` for a single line. */
  startLine: number;
  line: number;
  body: string;
}

/**
 * One pull request on GitHub. Reads and edits are retried. A create is sent once (rate limits
 * aside), because GitHub may have stored what it answered with an error.
 */
export interface PullRequestClient {
  get(): Promise<PullRequest>;
  compare(baseSha: string, headSha: string): Promise<Comparison>;
  /** One request, unless a list has more than a hundred entries. */
  readConversation(): Promise<Conversation>;
  /** When it was last force-pushed or given another base. Null if never, or GitHub cannot tell. */
  readLastRewrite(): Promise<string | null>;
  /** One page of a hundred files, from 1. `patch` is null where GitHub leaves it out. */
  listFiles(page: number): Promise<{ path: string; patch: string | null }[]>;
  createReview(review: { commit: string; body: string; comments: InlineComment[] }): Promise<void>;
  deletePendingReview(id: number): Promise<void>;
  createComment(body: string): Promise<{ id: number; url: string }>;
  updateComment(id: number, body: string): Promise<void>;
  /** `threadStart` is the id of the thread's first comment. */
  reply(threadStart: number, body: string): Promise<{ id: number; url: string }>;
  updateThreadComment(id: number, body: string): Promise<void>;
  setThreadResolved(threadId: string, isResolved: boolean): Promise<void>;
  react(comment: { id: number; isInThread: boolean }, content: 'eyes' | '-1'): Promise<void>;
  /** By the permission API: `author_association` names a relationship, not an access level. */
  canWrite(login: string): Promise<boolean>;
}

import { ConclaveError } from '../support/errors.js';

export type GitHubErrorKind =
  'credentials' | 'forbidden' | 'not-found' | 'rejected' | 'unavailable';

/** As a workflow's `permissions` block spells it. */
export type Permission =
  | 'metadata: read'
  | 'contents: read'
  | 'contents: write'
  | 'issues: read'
  | 'pull-requests: read'
  | 'pull-requests: write'
  | 'issues: write'
  | 'statuses: write'
  | 'checks: write';

/** Why a request is made, for the message if it fails. */
export interface Purpose {
  /** Completes "Could not …". */
  action: string;
  permission: Permission;
}

/** What went wrong with a request. It holds no token, unlike the errors it is made from. */
export class RequestFailure extends Error {
  constructor(
    readonly kind: GitHubErrorKind,
    readonly status: number | null,
    cause: string,
    /** Milliseconds until a rate limit lifts; null when the failure is not a rate limit. */
    readonly rateLimitWait: number | null = null,
  ) {
    super(cause);
  }
}

export class GitHubError extends ConclaveError {
  readonly kind: GitHubErrorKind;
  /** Null when no answer came. GraphQL reports most failures with 200. */
  readonly status: number | null;

  constructor(purpose: Purpose, failure: RequestFailure) {
    const cause = failure.message.replace(/\.$/, '');
    super(`Could not ${purpose.action}: ${cause}.`, remedyFor(failure, purpose.permission));
    this.kind = failure.kind;
    this.status = failure.status;
  }
}

/** A success that lacks what GitHub's API sends. A write may have been stored all the same. */
export class UnexpectedAnswer extends GitHubError {}

/** Whether this server or token will never serve the request, as opposed to failing for now. */
export function isUnsupported(error: unknown): error is GitHubError {
  return (
    error instanceof UnexpectedAnswer || isGitHubError(error, 'forbidden', 'not-found', 'rejected')
  );
}

export function nullIfUnsupported(error: unknown): null {
  if (!isUnsupported(error)) throw error;
  return null;
}

export function isGitHubError(error: unknown, ...kinds: GitHubErrorKind[]): error is GitHubError {
  return error instanceof GitHubError && kinds.includes(error.kind);
}

/** For `catch`, around a step that the work can do without. Any other error is thrown again. */
export function orWarn(warn: (message: string) => void): (error: unknown) => undefined {
  return (error) => {
    if (!(error instanceof GitHubError)) throw error;
    warn(error.message);
  };
}

function remedyFor(failure: RequestFailure, permission: Permission): string {
  if (failure.rateLimitWait !== null) {
    return 'Try again once the rate limit has lifted, or use a token with a higher limit.';
  }
  const remedies: Record<GitHubErrorKind, string> = {
    credentials:
      'Supply a valid token (GITHUB_TOKEN or the `github-token` input), or check the ID, private key and installation of the App.',
    forbidden: `Grant \`${permission}\` in the workflow's \`permissions\`, or in the settings of the App or token.`,
    'not-found':
      'Check that it exists and that the token can see the repository: GitHub reports private ones as missing.',
    rejected: 'Run the review again, and report this as a bug in Conclave if it persists.',
    unavailable: "Check the API address, the network and GitHub's status, then try again.",
  };
  return remedies[failure.kind];
}

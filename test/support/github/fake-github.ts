import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { TestRepository } from '../repository.js';
import { FakeApp, newToken, typeOf, type Identity } from './accounts.js';
import { dispatch } from './dispatch.js';
import { matches, Triggers, type Fault, type LoggedRequest, type Matcher } from './faults.js';
import { History } from './history.js';
import { send } from './http.js';
import { FakePullRequest, type PullRequestOptions } from './pull-request.js';
import type { FakeCheckRun } from './routes/checks.js';
import { isRouteName, REST_PREFIX } from './routes/index.js';
import type { FakeIssue } from './routes/issues.js';
import type { Role } from './routes/repositories.js';
import type { FakeStatus } from './routes/statuses.js';

type Hook = (request: LoggedRequest) => unknown;

/**
 * A GitHub Enterprise Server with one repository, on a loopback port, that refuses what GitHub
 * refuses. It runs in this process, so a child that talks to it must be started asynchronously.
 */
export class FakeGitHub {
  readonly app = new FakeApp();
  readonly tokens = new Map<string, Identity>();
  readonly actionsToken = this.issueToken({
    login: 'github-actions[bot]',
    permissions: { contents: 'read', pull_requests: 'write', statuses: 'write' },
  });
  /** What a workflow gets for a pull request from a fork. */
  readonly readOnlyToken = this.issueToken({
    login: 'github-actions[bot]',
    permissions: { contents: 'read', pull_requests: 'read', statuses: 'read', checks: 'read' },
  });
  /** A public repository can be read and fetched without a token. */
  isPrivate = true;
  /** By login. Anybody else is a 404 in a private repository, and may read a public one. */
  readonly roles = new Map<string, Role>([['maintainer', 'write']]);

  /** The files of other repositories, by `owner/repo:path`. */
  readonly filesElsewhere = new Map<string, string | Buffer>();

  readonly pullRequests: FakePullRequest[] = [];
  /** Pull request numbers, bottom first. Null where GitHub has no native stacks. */
  stacks: number[][] | null = null;
  readonly protectedBranches = new Set<string>();
  /** The repository setting, which is off in a new one. */
  actionsMayOpenPullRequests = false;
  hasIssues = true;
  readonly issues: FakeIssue[] = [];
  readonly checkRuns: FakeCheckRun[] = [];
  /** Every status that was set, oldest first. */
  readonly statuses: FakeStatus[] = [];

  readonly requests: LoggedRequest[] = [];
  readonly gitRequests: LoggedRequest[] = [];
  /** Routes and GraphQL fields that the fake lacks, and errors inside it or inside a hook. */
  readonly unexpected: string[] = [];

  readonly faults = new Triggers<Fault>();
  readonly hooks = new Triggers<Hook>();
  readonly history: History;
  /** With the port, as `GHE_HOST` wants it. */
  host = '';

  private readonly server = createServer((request, response) => {
    dispatch(this, request, response).catch((error) => {
      this.unexpected.push(`${request.method} ${request.url} threw ${error}`);
      send(response, { status: 500, body: { message: String(error) } });
    });
  });

  private constructor(
    readonly repository: TestRepository,
    readonly owner: string,
    readonly repo: string,
  ) {
    this.history = new History(repository.path);
  }

  static async start(options: { repository: TestRepository; owner?: string; repo?: string }) {
    const { repository, owner = 'example', repo = 'project' } = options;
    const github = new FakeGitHub(repository, owner, repo);
    // Tests block this process with git, and an overdue idle timer would cut a reused connection.
    github.server.keepAliveTimeout = 0;
    await once(github.server.listen(0, '127.0.0.1'), 'listening');
    github.host = `127.0.0.1:${(github.server.address() as AddressInfo).port}`;
    return github;
  }

  get serverUrl() {
    return `http://${this.host}`;
  }

  get apiUrl() {
    return `${this.serverUrl}${REST_PREFIX}`;
  }

  get graphqlUrl() {
    return `${this.serverUrl}/api/graphql`;
  }

  get cloneUrl() {
    return `${this.serverUrl}/${this.owner}/${this.repo}.git`;
  }

  isNamed(owner: string, repo: string) {
    return `${owner}/${repo}`.toLowerCase() === `${this.owner}/${this.repo}`.toLowerCase();
  }

  openPullRequest(options: PullRequestOptions) {
    const number = this.pullRequests.length + 1;
    const url = `${this.serverUrl}/${this.owner}/${this.repo}/pull/${number}`;
    const pullRequest = new FakePullRequest(this.history, number, url, options);
    this.pullRequests.push(pullRequest);
    return pullRequest;
  }

  /** Delete it from `tokens` to let it expire. */
  issueToken({
    login,
    type = typeOf(login),
    permissions = {},
  }: { login: string } & Partial<Identity>) {
    const token = newToken(type);
    const fullLogin = type === typeOf(login) || type === 'User' ? login : `${login}[bot]`;
    this.tokens.set(token, { login: fullLogin, type, permissions: { ...permissions } });
    return token;
  }

  /** An installation token, without the exchange of a JSON web token. */
  issueAppToken() {
    return this.issueToken({ login: this.app.login, permissions: this.app.permissions });
  }

  requestsTo(matcher: Matcher) {
    checkMatcher(matcher);
    return this.requests.filter((request) => matches(matcher, request));
  }

  /** Answers the next matching request with a fault. */
  intercept(matcher: Matcher, fault: Fault) {
    checkMatcher(matcher);
    this.faults.add(matcher, fault, fault.times);
  }

  /** Runs, and waits for, a callback before the next matching request is handled. */
  before(matcher: Matcher, callback: Hook, { times = 1 } = {}) {
    checkMatcher(matcher);
    this.hooks.add(matcher, callback, times);
  }

  async close() {
    const closed = new Promise((resolve) => this.server.close(resolve));
    this.server.closeAllConnections();
    await closed;
  }
}

/** A mistyped name would match nothing, and the test would pass without its fault. */
function checkMatcher(matcher: Matcher) {
  if (typeof matcher === 'string' && !isRouteName(matcher)) {
    throw new Error(`The fake GitHub has no route named "${matcher}".`);
  }
}

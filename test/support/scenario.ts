import { cpSync } from 'node:fs';
import { afterEach, beforeEach, expect } from '@jest/globals';
import { actionHost } from '../../src/action/host.js';
import { appHost } from '../../src/app/host.js';
import { RepositoryCache } from '../../src/git/remote-repository.js';
import { accessModels } from '../../src/model/access.js';
import { jobForWorkflow, repositoryOfEvent } from '../../src/tasks/jobs.js';
import { NOTHING_TO_DO } from '../../src/tasks/outcome.js';
import type { ReviewOptions } from '../../src/tasks/prepare-review.js';
import { runJob } from '../../src/tasks/run-job.js';
import { FakeGitHub } from './github/fake-github.js';
import { blockOutsideTraffic } from './github/network.js';
import { commentEvent, pullRequestPayload } from './github/payloads.js';
import type { FakePullRequest, PullRequestOptions } from './github/pull-request.js';
import type { FakeThread } from './github/thread.js';
import { panel } from './panel-script.js';
import { CLEAN_ENVIRONMENT, temporaryFolder, TestRepository, type Files } from './repository.js';
import { AVERAGE } from './sample-change.js';
import { startScriptedModel, type ScriptedModel } from './scripted-model.js';

export type Opinions = NonNullable<Parameters<typeof panel>[0]>;

export interface ScenarioOptions {
  /** The files on `main`. */
  base?: Files;
  /** What branch `feature` commits; `AVERAGE` unless given. */
  change?: Files;
  /** The text of `.github/conclave.yml` on `main`. */
  settings?: string;
  /** In place of the three above: a repository of your own, with a branch `feature`. */
  repository?: TestRepository;
  pullRequest?: Partial<PullRequestOptions>;
  opinions?: Opinions;
  /** Whose token and gate `run` uses; the App's unless given. */
  as?: 'app' | 'action';
}

export interface EventOptions extends Partial<ReviewOptions> {
  token?: string;
}

export interface CommentOptions {
  /** `maintainer`, who has write access, unless given. See `FakeGitHub.roles`. */
  author?: string;
  /** The thread to reply in. */
  thread?: FakeThread;
}

const cleanUps: (() => unknown)[] = [];

/** Runs when the current test has ended, the latest first. */
export function afterTest(cleanUp: () => unknown) {
  cleanUps.push(cleanUp);
}

beforeEach(() => afterTest(blockOutsideTraffic()));
afterEach(async () => {
  const failures: unknown[] = [];
  for (const cleanUp of cleanUps.splice(0).reverse()) {
    await (async () => cleanUp())().catch((error) => failures.push(error));
  }
  if (failures.length > 0) throw failures[0];
});

/** One open pull request on a fake GitHub, and a scripted model. All of it ends with the test. */
export async function startScenario(options: ScenarioOptions = {}) {
  const { repository = repositoryFor(options) } = options;
  const github = await FakeGitHub.start({ repository });
  const model = await startScriptedModel((request) => panel(scenario.opinions)(request));
  const pullRequest = github.openPullRequest({ head: 'feature', ...options.pullRequest });
  const scenario: Scenario = new Scenario(github, model, pullRequest, options.as ?? 'app');
  scenario.opinions = options.opinions ?? {};
  afterTest(async () => {
    await Promise.all([github.close(), model.close()]);
    expect(github.unexpected).toEqual([]);
  });
  return scenario;
}

let usual: TestRepository | undefined;

/** Copying the repository that most tests use is cheaper than the git processes that make it. */
function repositoryFor(options: ScenarioOptions) {
  if (options.base ?? options.change ?? options.settings) return build(options);
  const copy = new TestRepository();
  cpSync((usual ??= build({})).path, copy.path, { recursive: true });
  return copy;
}

function build({ base = {}, change = AVERAGE, settings }: ScenarioOptions) {
  const settingsFile: Files = settings === undefined ? {} : { '.github/conclave.yml': settings };
  const repository = new TestRepository({ ...base, ...settingsFile });
  repository.switchTo('feature').commit(change);
  return repository;
}

export class Scenario {
  /** What the panel says from now on; see `panel`. */
  opinions: Opinions = {};
  readonly warnings: string[] = [];
  readonly cacheFolder = temporaryFolder();
  private cache = new RepositoryCache(this.cacheFolder, CLEAN_ENVIRONMENT);

  constructor(
    readonly github: FakeGitHub,
    readonly model: ScriptedModel,
    readonly pullRequest: FakePullRequest,
    private readonly entry: 'app' | 'action',
  ) {}

  get repository() {
    return this.github.repository;
  }

  /** The login that `run` posts under. */
  get login() {
    return this.entry === 'app' ? this.github.app.login : 'github-actions[bot]';
  }

  /** The text of the summary comment, whoever posted it. Fails if there are two. */
  get summary() {
    const summaries = this.pullRequest.comments.filter(({ body }) =>
      body.startsWith('<!-- conclave:summary:'),
    );
    expect(summaries.length).toBeLessThan(2);
    return summaries[0]?.body;
  }

  /** The visible text of Conclave's replies to commands, oldest first, in threads too. */
  get replies() {
    const { comments, reviewComments } = this.pullRequest;
    return [...comments, ...reviewComments]
      .filter(({ body }) => body.startsWith('<!-- conclave:reply:'))
      .sort((first, second) => first.id - second.id)
      .map(({ body }) => body.slice(body.indexOf('\n') + 1));
  }

  /** Inline comments, as `path:line`. */
  get anchors() {
    return this.pullRequest.reviewComments.map(({ path, line }) => `${path}:${line}`);
  }

  /** The newest check run or commit status of a commit, in words that fit both. */
  gate(sha = this.pullRequest.headSha) {
    const run = this.github.checkRuns.findLast(({ head_sha }) => head_sha === sha);
    if (run) return { state: run.conclusion ?? 'pending', title: run.output?.title };
    const status = this.github.statuses.findLast((each) => each.sha === sha);
    return status && { state: status.state, title: status.description };
  }

  /** Commits to a branch, the pull request's own by default, and returns the commit's id. */
  push(files: Files, branch = this.pullRequest.head) {
    return this.repository.switchTo(branch).commit(files);
  }

  /** Forgets what a process holds in memory. The git cache stays on disk. */
  restart() {
    this.cache = new RepositoryCache(this.cacheFolder, CLEAN_ENVIRONMENT);
  }

  /** The `pull_request` event for the pull request as it stands. */
  payload(action = 'opened', extra = {}) {
    return pullRequestPayload(this.github, this.pullRequest, action, extra);
  }

  review(action = 'opened', options: EventOptions = {}) {
    return this.run('pull_request', this.payload(action), options);
  }

  /** Adds a comment, and gives its event without running it. */
  comment(body: string, { author, thread }: CommentOptions = {}) {
    const { github, pullRequest } = this;
    const comment = thread
      ? pullRequest.addReply(thread, { author, body })
      : pullRequest.addComment({ author, body });
    return { comment, ...commentEvent(github, pullRequest, comment) };
  }

  /** Adds a comment and runs its event. */
  command(text: string, { author, thread, ...options }: CommentOptions & EventOptions = {}) {
    const { event, payload } = this.comment(text, { author, thread });
    return this.run(event, payload, options);
  }

  /** Handles an event in this process, with the entry's own host. */
  async run(event: string, payload: unknown, { token, ...options }: EventOptions = {}) {
    const job = jobForWorkflow(event, payload);
    if (job === null) return NOTHING_TO_DO;
    const { github, entry } = this;
    const usualToken = entry === 'app' ? github.issueAppToken() : github.actionsToken;
    const host = (entry === 'app' ? appHost : actionHost)({
      api: { apiUrl: github.apiUrl, token: async () => token ?? usualToken },
      repository: repositoryOfEvent(event, payload),
      cache: this.cache,
      options: { access: await accessModels(this.model.environment, null), ...options },
      warn: (message) => void this.warnings.push(message),
    });
    return runJob(job, host);
  }
}

/** An opinion that is never given. `reached` resolves once the model has been asked for it. */
export function silence() {
  let onReached = () => {};
  const reached = new Promise<void>((resolve) => (onReached = resolve));
  return { reached, opinion: () => (onReached(), { hang: true }) };
}

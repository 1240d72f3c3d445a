import { existsSync } from 'node:fs';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pLimit, { type LimitFunction } from 'p-limit';
import { unique } from '../support/collections.js';
import { digest } from '../support/digest.js';
import type { Environment } from '../support/environment.js';
import { ConclaveError } from '../support/errors.js';
import { proxyVariablesForGit } from '../support/proxy.js';
import { Git, GitError } from './git.js';

const FETCH_SECONDS = 600;
const RETRY_DELAYS_MS = [300, 2000];
const PASSING_FAILURE = /error: 5\d\d|HTTP 5\d\d|reset by peer|early EOF|hung up|timed out/i;
const REFUSAL = /error: 40[134]|could not read Username|Authentication failed|not found/i;
const LEFTOVER = /\.(lock|keep)$|(^|[\\/])(tmp_|shallow_)/;

/** Inherited, these would point git at some other repository. */
const REPOSITORY_VARIABLES: Environment = {
  GIT_WORK_TREE: undefined,
  GIT_INDEX_FILE: undefined,
  GIT_COMMON_DIR: undefined,
  GIT_OBJECT_DIRECTORY: undefined,
  GIT_ALTERNATE_OBJECT_DIRECTORIES: undefined,
};

/** `history` is every earlier commit and the names of its files, without their content. */
export type Extent = 'snapshots' | 'history';

const EXTENT_FLAGS: Readonly<Record<Extent, string>> = {
  snapshots: '--depth=1',
  history: '--filter=blob:none',
};

interface Remote {
  url: string;
  /** `snapshots` unless given. */
  extent?: Extent;
  token: () => Promise<string | undefined>;
  /** Stops a fetch, which then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** A folder of bare repositories, one for each remote. Nothing is ever checked out. */
export class RepositoryCache {
  /** Two shallow fetches into one repository would fail on each other's lock. */
  private readonly turns = new Map<string, LimitFunction>();

  constructor(
    private readonly folder: string,
    private readonly environment: Environment,
  ) {}

  async open(remote: Remote): Promise<RemoteRepository> {
    // A history is kept apart, because any shallow fetch into it would cut it short.
    const suffix = remote.extent === 'history' ? '-history' : '';
    const directory = join(this.folder, `${digest(remote.url, 32)}${suffix}.git`);
    const isFirstUse = !this.turns.has(directory);
    const turn = this.turns.get(directory) ?? pLimit(1);
    this.turns.set(directory, turn);
    const variables = { ...REPOSITORY_VARIABLES, GIT_DIR: directory, GIT_ATTR_NOSYSTEM: '1' };
    const git = new Git(directory, this.environment).with({
      ...proxyVariablesForGit(this.environment),
      ...variables,
    });
    await turn(async () => {
      await mkdir(directory, { recursive: true, mode: 0o700 });
      if (isFirstUse) await removeLeftovers(directory);
      // Only a repository that is whole has been fetched into.
      if (existsSync(join(directory, 'refs/conclave'))) return;
      await git.run(['init', '--bare', '--quiet', '--template=', '--object-format=sha1']);
    });
    return new RemoteRepository(git, remote, turn);
  }
}

export class RemoteRepository {
  constructor(
    readonly git: Git,
    private readonly remote: Remote,
    private readonly turn: LimitFunction,
  ) {}

  /** Fetches the tip of a branch and returns its commit id. */
  fetchBranch(name: string): Promise<string> {
    const local = `refs/conclave/branches/${digest(name, 32)}`;
    return this.turn(async () => {
      await this.fetch([`+refs/heads/${name}:${local}`]);
      return this.git.text(['rev-parse', '--verify', local]);
    });
  }

  /** Refs keep the commits, and tell the server what a later fetch need not send again. */
  fetchCommits(ids: readonly string[]): Promise<void> {
    return this.turn(async () => {
      // Git writes a ref last, so a commit that has one arrived whole.
      const missing = unique(ids).filter((id) => !existsSync(join(this.git.directory, refOf(id))));
      if (missing.length > 0) await this.fetch(missing.map((id) => `+${id}:${refOf(id)}`));
    });
  }

  /** For commands other than a fetch that talk to the remote. */
  async signIn(): Promise<{ git: Git; url: string }> {
    return { git: this.git.with(await this.credentials()), url: this.remote.url };
  }

  private async fetch(refspecs: readonly string[], attempt = 0): Promise<void> {
    const extent = EXTENT_FLAGS[this.remote.extent ?? 'snapshots'];
    const flags = ['--quiet', extent, '--no-tags', '--no-recurse-submodules'];
    const git = this.git.with(await this.credentials());
    const deadline = AbortSignal.timeout(FETCH_SECONDS * 1000);
    const signal = AbortSignal.any([deadline, this.remote.signal ?? deadline]);
    try {
      await git.run(['fetch', ...flags, '--', this.remote.url, ...refspecs], { signal });
    } catch (error) {
      if (deadline.aborted) throw fetchTookTooLong(this.remote.url);
      if (!(error instanceof GitError)) throw error;
      const delay = RETRY_DELAYS_MS[attempt];
      if (delay === undefined || !PASSING_FAILURE.test(error.stderr)) {
        throw fetchFailed(this.remote.url, error.stderr);
      }
      await sleep(delay);
      await this.fetch(refspecs, attempt + 1);
    }
  }

  /** The token travels in the environment: not on disk, not in a URL, not in an argument. */
  private async credentials(): Promise<Environment> {
    const token = await this.remote.token();
    if (token === undefined || !/^https?:/.test(this.remote.url)) return {};
    const basic = Buffer.from(`x-access-token:${token}`).toString('base64');
    const settings = [
      ['credential.helper', ''],
      // GitHub refuses two such headers, and a runner's own settings may hold one.
      [`http.${this.remote.url}.extraHeader`, ''],
      [`http.${this.remote.url}.extraHeader`, `Authorization: Basic ${basic}`],
    ];
    const first = Number(this.git.environment.GIT_CONFIG_COUNT ?? 0);
    const variables: Record<string, string | undefined> = {
      GIT_CONFIG_COUNT: String(first + settings.length),
    };
    settings.forEach(([key, value], index) => {
      variables[`GIT_CONFIG_KEY_${first + index}`] = key;
      variables[`GIT_CONFIG_VALUE_${first + index}`] = value;
    });
    return variables;
  }
}

/** A fetch that was killed leaves half a pack, and locks that would fail every later fetch. */
async function removeLeftovers(directory: string): Promise<void> {
  for (const name of await readdir(directory, { recursive: true })) {
    if (LEFTOVER.test(name)) await rm(join(directory, name), { recursive: true, force: true });
  }
}

function fetchFailed(url: string, stderr: string): ConclaveError {
  const remedy = REFUSAL.test(stderr)
    ? 'Check that the token is valid and has the "contents: read" permission.'
    : "Check that the branch still exists, the network and GitHub's status, then run again.";
  return new ConclaveError(`git could not fetch from ${url} (${stderr}).`, remedy);
}

function fetchTookTooLong(url: string): ConclaveError {
  return new ConclaveError(
    `git did not finish fetching from ${url} in ${FETCH_SECONDS / 60} minutes.`,
    'Check the network, and run again.',
  );
}

function refOf(commit: string): string {
  return `refs/conclave/commits/${commit}`;
}

import { groupBy } from '../support/collections.js';
import { readCommitObjects } from './commit-history.js';
import type { Git } from './git.js';
import type { RemoteRepository } from './remote-repository.js';

/** How far back a line is traced, in edits of its file. */
export const MOST_EDITS = 100;
/** A server that stalls must not use up the time of the question that asked. */
const FETCH_SECONDS = 60;

export interface LineOrigin {
  /** The commit that last wrote the lines. Null where that lies beyond what could be traced. */
  commit: { id: string; day: string; message: string } | null;
  lines: number[];
}

/** Where the lines of a file in a commit come from. Only that commit's ancestors are read. */
export async function traceLines(
  git: Git,
  commit: string,
  path: string,
  [first, last]: readonly [number, number],
): Promise<LineOrigin[]> {
  const edits = (await git.text(['rev-list', ...recentEdits(commit, path)])).split('\n');
  const limit = edits.slice(MOST_EDITS).map((id) => `^${id}`);
  // The user's settings could run a program, or name a file that is not there.
  const flags = ['--incremental', '--no-textconv', '--no-ignore-revs-file', '--root', '-w'];
  const range = `-L${first},${last}`;
  const output = await git.text(['blame', ...flags, range, commit, ...limit, '--', path]);
  const runs = Array.from(
    output.matchAll(/^([\da-f]{40,64}) \d+ (\d+) (\d+)$(.*?)^filename /gms),
    ([, id = '', start, count, details = '']) => ({
      id,
      lines: Array.from({ length: Number(count) }, (_, index) => Number(start) + index),
      isAtLimit: /^boundary$/m.test(details),
    }),
  );
  const commits = await readCommitObjects(
    git,
    runs.map(({ id }) => id),
  );
  // Git takes a commit at the edge of a shallow clone for the author of everything before it.
  const seen = await git.text(['rev-list', '--no-walk', '--max-parents=0', ...commits.keys()]);
  return [...groupBy(runs, ({ id }) => id)].map(([id, own]) => {
    const lines = own.flatMap((run) => run.lines).sort((one, other) => one - other);
    const found = commits.get(id);
    const isAtEdge = seen.includes(id) && found?.parents.length !== 0;
    if (!found || isAtEdge || own.some(({ isAtLimit }) => isAtLimit))
      return { commit: null, lines };
    const day = new Date(Number.parseInt(found.date) * 1000).toISOString().slice(0, 10);
    return { commit: { id, day, message: found.message }, lines };
  });
}

/** Makes a cache of history, which holds no file's content, ready to trace one file. */
export function fetchFileHistory(
  open: () => Promise<RemoteRepository>,
  commit: string,
  path: string,
): Promise<Git> {
  const signal = AbortSignal.timeout(FETCH_SECONDS * 1000);
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => {
      reject(new Error('The history could not be fetched in time.'));
    });
    fetchVersions(open, commit, path, signal).then(resolve, reject);
  });
}

async function fetchVersions(
  open: () => Promise<RemoteRepository>,
  commit: string,
  path: string,
  signal: AbortSignal,
): Promise<Git> {
  const remote = await open();
  await remote.fetchCommits([commit]);
  const { git, url } = await remote.signIn();
  const listing = ['rev-list', '--objects', '--missing=print', ...recentEdits(commit, path)];
  const missing = (await git.text(listing)).match(/(?<=^\?)\w+$/gm) ?? [];
  if (missing.length === 0) return git;
  // Left to itself, git would ask for each version in a request of its own.
  const flags = ['--quiet', '--no-tags', '--no-write-fetch-head', '--filter=blob:none', '--stdin'];
  await git.run(['-c', 'fetch.negotiationAlgorithm=noop', 'fetch', ...flags, '--', url], {
    input: `${missing.join('\n')}\n`,
    signal,
  });
  return git;
}

function recentEdits(commit: string, path: string): string[] {
  return [`--max-count=${MOST_EDITS + 1}`, commit, '--', `:(top,literal)${path}`];
}

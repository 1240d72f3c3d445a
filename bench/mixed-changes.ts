import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { CLEAN_ENVIRONMENT, temporaryFolder } from '../test/support/repository.js';

const RUN = { commits: 3, mostFiles: 25, fewestLines: 30, mostLines: 1200 };
const COMMITS_SEARCHED = 900;

export interface RealCommit {
  id: string;
  parent: string;
  author: string;
  subject: string;
  files: string[];
  lines: number;
}

export function git(folder: string, ...commandLine: string[]) {
  const options = { cwd: folder, env: CLEAN_ENVIRONMENT, maxBuffer: 1 << 28 };
  return execFileSync('git', commandLine, {
    ...options,
    encoding: 'utf8',
    stdio: 'pipe',
  }).trimEnd();
}

/** Refs and objects go here, so that the clone that was given is only read. */
export function borrowClone(folder: string) {
  const clone = join(temporaryFolder(), 'clone.git');
  git(folder, 'clone', '--quiet', '--bare', '--shared', '--single-branch', '--no-tags', '.', clone);
  return clone;
}

/** One commit with the tree of the run's last, which tells nothing of the boundaries. */
export function squash(clone: string, run: RealCommit[]) {
  const identity = ['-c', 'user.name=bench', '-c', 'user.email=bench@example.com'];
  const tree = `${run.at(-1)!.id}^{tree}`;
  return git(clone, ...identity, 'commit-tree', tree, '-p', run[0]!.parent, '-m', 'Mixed change');
}

/** Runs of consecutive commits by different authors that share no file, newest first. */
export function* unrelatedRuns(folder: string): Generator<RealCommit[]> {
  const format = ['--first-parent', '--format=%H%x00%P%x00%ae%x00%s'];
  const log = git(folder, 'log', `--max-count=${COMMITS_SEARCHED}`, ...format).split('\n');
  let run: RealCommit[] = [];
  for (const row of log) {
    const commit = readCommit(folder, row);
    if (commit === null) run = [];
    else run = [commit, ...run.slice(0, firstRelated(run, commit))];
    if (run.length === RUN.commits) yield run.splice(0);
  }
}

function firstRelated(run: RealCommit[], { author, files }: RealCommit) {
  const index = run.findIndex(
    (other) => other.author === author || other.files.some((path) => files.includes(path)),
  );
  return index === -1 ? run.length : index;
}

/** Null for one that is trivial or huge, or whose blobs the clone lacks. */
function readCommit(folder: string, row: string): RealCommit | null {
  const [id, parents, author, subject] = row.split('\0') as [string, string, string, string];
  const parent = parents.split(' ')[0]!;
  try {
    const listing = git(folder, 'diff-tree', '-r', '-z', '-M', '--numstat', parent, id);
    const rows = [...listing.matchAll(/([\d-]+)\t([\d-]+)\t(?:\0[^\0]+\0)?([^\0]+)\0/g)];
    const lines = rows.reduce((sum, [, added, removed]) => sum + (+added! + +removed! || 0), 0);
    const fits = lines >= RUN.fewestLines && lines <= RUN.mostLines && rows.length <= RUN.mostFiles;
    return fits
      ? { id, parent, author, subject, lines, files: rows.map((each) => each[3]!) }
      : null;
  } catch {
    return null;
  }
}

import { inBatches } from '../support/batcher.js';
import { unique } from '../support/collections.js';
import { decodeMixed } from '../support/decode-text.js';
import type { Git } from './git.js';

export interface ChangesSinceEdit {
  /** The day of the last edit, as YYYY-MM-DD. */
  date: string;
  /** Files whose content differs now; new files are not among them. */
  changed: ReadonlySet<string>;
  removed: ReadonlySet<string>;
  /** Removed by the very commit that made the edit. */
  removedWithEdit: ReadonlySet<string>;
}

export interface PlanHistory {
  /** Null for a file that no commit holds, or that was edited after its last commit. */
  sinceLastEdit(path: string): Promise<ChangesSinceEdit | null>;
}

interface Edit {
  commit: string;
  date: string;
}

type Diff = Pick<ChangesSinceEdit, 'changed' | 'removed'>;

const NAMES_ONLY = ['-r', '-z', '--name-status', '--no-renames', '--diff-filter=MD'];
const NO_DIFF: Diff = { changed: new Set(), removed: new Set() };
/** Keeps a command line within what Windows allows. */
const MOST_PATHS = 64;

/**
 * The history that leads to a commit. Undefined in a shallow repository, which would misdate.
 * `workingTree` is the tree of the files on disk, where those are what is checked.
 */
export async function openHistory(
  git: Git,
  commit: string,
  workingTree?: string,
): Promise<PlanHistory | undefined> {
  if ((await git.text(['rev-parse', '--is-shallow-repository'])) === 'true') return undefined;
  const [uncommitted] = workingTree ? await readDiffs(git, [commit, workingTree, '--']) : [];
  const read = inBatches(
    String,
    (paths: string[]) => sinceLastEdits(git, commit, paths),
    MOST_PATHS,
  );
  return { sinceLastEdit: async (path) => (uncommitted?.changed.has(path) ? null : read(path)) };
}

async function sinceLastEdits(
  git: Git,
  head: string,
  paths: readonly string[],
): Promise<(ChangesSinceEdit | null)[]> {
  const edits = await lastEdits(git, head, paths);
  const commits = unique(Array.from(edits.values(), ({ commit }) => commit));
  if (commits.length === 0) return paths.map(() => null);
  // A second commit on a line replaces the parents of the first for good, so those lines go last.
  const input = `${[...commits, ...commits.map((commit) => `${head} ${commit}`)].join('\n')}\n`;
  const diffs = await readDiffs(git, ['--stdin', '--always', '--root'], input);
  return paths.map((path) => {
    const edit = edits.get(path);
    if (edit === undefined) return null;
    const place = commits.indexOf(edit.commit);
    const [during = NO_DIFF, since = NO_DIFF] = [diffs[place], diffs[commits.length + place]];
    return { date: edit.date, ...since, removedWithEdit: during.removed };
  });
}

async function lastEdits(
  git: Git,
  head: string,
  paths: readonly string[],
): Promise<Map<string, Edit>> {
  const pathspecs = paths.map((path) => `:(top,literal)${path}`);
  const limit = paths.length === 1 ? ['-1'] : [];
  const input = await git.run(['rev-list', ...limit, head, '--', ...pathspecs]);
  // `git log` would do both steps, but it obeys the user's settings.
  const names = ['-r', '-z', '-c', '--root', '--name-only', '--no-renames', '--format=%H %cs'];
  const output = await git.run(['diff-tree', '--stdin', ...names, '--', ...pathspecs], { input });
  const edits = new Map<string, Edit>();
  let edit: Edit | undefined;
  for (const record of decodeMixed(output).split(/\0\n?/)) {
    const [, commit, date] = /^([\da-f]{40,64}) ([\d-]+)$/.exec(record) ?? [];
    if (commit && date) edit = { commit, date };
    else if (edit && paths.includes(record) && !edits.has(record)) edits.set(record, edit);
  }
  return edits;
}

/** One for each commit that git announces, or one in all when it compares two trees. */
async function readDiffs(git: Git, commandLine: readonly string[], input = ''): Promise<Diff[]> {
  const output = await git.run(['diff-tree', ...NAMES_ONLY, ...commandLine], { input });
  const diffs: { changed: Set<string>; removed: Set<string> }[] = [];
  for (const [, status, path] of decodeMixed(output).matchAll(
    /([MD])\0([^\0]+)\0|[\da-f]{40,}\0/g,
  )) {
    if (path === undefined || diffs.length === 0) {
      diffs.push({ changed: new Set(), removed: new Set() });
    }
    if (path !== undefined) diffs.at(-1)?.[status === 'M' ? 'changed' : 'removed'].add(path);
  }
  return diffs;
}

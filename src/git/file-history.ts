import { decodeText } from '../support/decode-text.js';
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
  /** Null for a file that no commit holds. */
  sinceLastEdit(path: string): Promise<ChangesSinceEdit | null>;
}

const NAMES_ONLY = ['diff-tree', '-r', '-z', '--name-status', '--no-renames', '--no-commit-id'];

/** The history that leads to a commit. Undefined in a shallow repository, which would misdate. */
export async function openHistory(git: Git, commit: string): Promise<PlanHistory | undefined> {
  if ((await git.text(['rev-parse', '--is-shallow-repository'])) === 'true') return undefined;
  return { sinceLastEdit: (path) => sinceLastEdit(git, commit, path) };
}

async function sinceLastEdit(
  git: Git,
  head: string,
  path: string,
): Promise<ChangesSinceEdit | null> {
  const found = await git.text([
    'rev-list',
    '-1',
    '--format=%cs',
    head,
    '--',
    `:(top,literal)${path}`,
  ]);
  const [, commit, date] = /^commit (\w+)\n(.+)/.exec(found) ?? [];
  if (commit === undefined || date === undefined) return null;
  const [since, during] = await Promise.all([
    git.run([...NAMES_ONLY, commit, head, '--']),
    git.run([...NAMES_ONLY, commit, '--']),
  ]);
  return {
    date,
    changed: pathsWith('M', since),
    removed: pathsWith('D', since),
    removedWithEdit: pathsWith('D', during),
  };
}

function pathsWith(status: string, output: Buffer): Set<string> {
  const records = Array.from(decodeText(output).matchAll(/(\w)\0([^\0]+)\0/g));
  return new Set(records.flatMap(([, letter, path = '']) => (letter === status ? [path] : [])));
}

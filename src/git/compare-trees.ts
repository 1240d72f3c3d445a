import { join } from 'node:path';
import { decodeMixed } from '../support/decode-text.js';
import type { Git } from './git.js';

/** One row of git's raw listing. A mode is `000000` on the side where the file is absent. */
export interface TreeDifference {
  /** A, D, M, R or T. */
  status: string;
  oldPath: string;
  newPath: string;
  oldMode: string;
  newMode: string;
  oldBlob: string;
  newBlob: string;
}

/** Within the length that any system allows a command line. */
const MAX_PATHSPEC_CHARACTERS = 24_000;

const SETTINGS = [
  'core.attributesFile=/dev/null',
  'core.bigFileThreshold=64m',
  'diff.suppressBlankEmpty=false',
].flatMap((setting) => ['-c', setting]);

/** GitHub's own choices, spelled out so that hunks fall where GitHub has them. */
const FLAGS = [
  '-r',
  '-z',
  '--raw',
  '--patch',
  '--unified=3',
  '--find-renames',
  '-l3000',
  '--diff-algorithm=myers',
  '--indent-heuristic',
  '--ignore-submodules=none',
  '--no-color',
  '--no-ext-diff',
  '--no-textconv',
];

/** The same git, blind to the working tree and the index, and so to any `.gitattributes`. */
export function withoutAttributes(git: Git, gitDirectory: string): Git {
  const variables = {
    GIT_DIR: gitDirectory,
    GIT_WORK_TREE: gitDirectory,
    GIT_INDEX_FILE: join(gitDirectory, 'conclave-no-index'),
    GIT_ATTR_NOSYSTEM: '1',
  };
  return git.with(variables, gitDirectory);
}

/**
 * What differs between two trees or commits: the listing, and the patch in the same order.
 * A byte of the patch that is not UTF-8 becomes U+FFFD. `paths` only saves work; other files may be listed too.
 */
export async function compareTrees(
  git: Git,
  from: string,
  to: string,
  paths: readonly string[] = [],
): Promise<{ differences: TreeDifference[]; patch: string }> {
  const pathspecs = paths.join().length > MAX_PATHSPEC_CHARACTERS ? [] : paths;
  const output = await git.run([
    ...SETTINGS,
    '--literal-pathspecs',
    'diff-tree',
    ...FLAGS,
    from,
    to,
    '--',
    ...pathspecs,
  ]);
  const listingEnd = output.indexOf('\0\0');
  if (listingEnd === -1) return { differences: [], patch: '' };
  return {
    differences: parseListing(decodeMixed(output.subarray(0, listingEnd))),
    patch: output.toString('utf8', listingEnd + 2),
  };
}

function parseListing(listing: string): TreeDifference[] {
  const fields = listing.split('\0').reverse();
  const differences: TreeDifference[] = [];
  for (let row = fields.pop(); row !== undefined; row = fields.pop()) {
    const [oldMode = '', newMode = '', oldBlob = '', newBlob = '', score = ''] = row
      .slice(1)
      .split(' ');
    const status = score.charAt(0);
    const oldPath = fields.pop() ?? '';
    const newPath = status === 'R' ? (fields.pop() ?? '') : oldPath;
    differences.push({ status, oldPath, newPath, oldMode, newMode, oldBlob, newBlob });
  }
  return differences;
}

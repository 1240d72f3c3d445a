import type { ChangedFile } from '../diff/change.js';
import { readCommitFiles, readCommitObjects } from '../git/commit-history.js';
import type { Git } from '../git/git.js';
import { writeLayerTrees } from '../git/layer-trees.js';
import { writeSealedCommit } from '../git/sealed-commits.js';
import type { Stack } from '../report/stack.js';
import { plainLine } from '../report/text/plain-text.js';
import { UsageError } from '../support/errors.js';
import { creditFor, type Contribution } from './credit.js';
import { pathsOf } from './piece.js';

interface StackSource {
  /** The commit that the bottom layer stands on. */
  base: string;
  /** A commit, or the tree of uncommitted work. */
  head: string;
  files: readonly ChangedFile[];
  /** Oldest first. Name the authors of those that a shallow fetch left out. */
  commits: readonly Contribution[];
  /** The author of uncommitted work, as `Name <address>`. */
  user?: string | undefined;
}

/**
 * Writes one commit for each layer and returns their ids, bottom first. The last has the head's
 * tree, the same input gives the same ids, and no ref is touched.
 */
export async function buildStack(git: Git, stack: Stack, source: StackSource): Promise<string[]> {
  const { base, head, commits } = source;
  const objects = await readCommitObjects(git, [base, ...commits.map(({ sha }) => sha), head]);
  const latest = objects.get(head) ?? [...objects.values()].at(-1);
  if (latest === undefined || !objects.has(base)) {
    throw new UsageError('There is no commit for a stack to stand on.', 'Commit a base first.');
  }
  const history = {
    commits: commits.map((commit) => ({ ...commit, ...objects.get(commit.sha) })),
    files: await readCommitFiles(git, commits),
  };
  const files = new Map(source.files.map((file) => [file.path, pathsOf(file)]));
  const paths = stack.layers.map((layer) => layer.files.flatMap((path) => files.get(path) ?? []));
  const trees = await writeLayerTrees(git, source, paths);
  const fallback = { author: source.user ?? latest.author, date: latest.date };
  const ids: string[] = [];
  for (const [index, { title }] of stack.layers.entries()) {
    const id = await writeSealedCommit(git, {
      ...creditFor(new Set(paths[index]), history, fallback),
      tree: trees[index] ?? '',
      parents: [ids.at(-1) ?? base],
      text: `${plainLine(title)}\n\nLayer ${index + 1} of ${stack.layers.length} of a stack.`,
    });
    ids.push(id);
  }
  return ids;
}

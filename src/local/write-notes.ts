import { lstat, mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { GitTree } from '../git/tree.js';
import { learn, type Learned } from '../knowledge/learn.js';
import { PATTERNS_FILE } from '../knowledge/note.js';
import { messageOf, UsageError } from '../support/errors.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import { dateToday } from '../support/words.js';
import { readPolicy, sessionFor } from '../tasks/prepare-review.js';
import { lessonsOfPullRequest, lessonsOfReport, type LearnFlags } from './lessons.js';
import { readOptions } from './target.js';
import { requireRepository, type Workspace } from './workspace.js';

export function writeNotes(flags: LearnFlags, workspace: Workspace): Promise<Learned> {
  return withScratchFolder(async (scratch) => {
    const { from, pr } = flags;
    const options = await readOptions({}, workspace);
    const repository = await requireRepository(workspace, scratch);
    const now = await repository.workingTree();
    const lessons =
      pr !== undefined
        ? await lessonsOfPullRequest({ ...flags, pr }, options, workspace, scratch)
        : await lessonsOfReport({ ...flags, from: from ?? demandSource() }, repository, now);
    const root = repository.git.directory;
    const tree = new GitTree(repository.reader, now);
    const policy = await readPolicy(tree, options);
    const learned = await learn(lessons, {
      session: sessionFor(policy, options),
      settings: policy.settings,
      secretValues: options.access.secretValues,
      today: dateToday(),
      tree,
      patterns: await readPatterns(root),
    });
    await save(learned, root);
    return learned;
  });
}

function demandSource(): never {
  throw new UsageError('There is no review to learn from.', 'Use --from REPORT or --pr URL.');
}

function readPatterns(root: string): Promise<Buffer | null> {
  return readFile(join(root, PATTERNS_FILE)).catch((error: unknown) => {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return null;
    throw new UsageError(`${PATTERNS_FILE} cannot be read.`, messageOf(error));
  });
}

async function save({ notes, patterns }: Learned, root: string): Promise<void> {
  for (const path of notes.keys()) await refuseLinks(root, path);
  if (patterns !== null) await refuseLinks(root, PATTERNS_FILE);
  try {
    for (const [path, text] of notes) {
      await mkdir(dirname(join(root, path)), { recursive: true });
      await writeFile(join(root, path), text, { flag: 'wx' });
    }
    if (patterns !== null) await writeFile(join(root, PATTERNS_FILE), patterns);
  } catch (error) {
    throw new UsageError('A note could not be written.', messageOf(error), { cause: error });
  }
}

/** A branch under review may be checked out, and its links may lead anywhere. */
async function refuseLinks(root: string, path: string): Promise<void> {
  if (path === '.') return;
  if ((await lstat(join(root, path)).catch(() => null))?.isSymbolicLink()) {
    throw new UsageError(`${path} is a symbolic link.`, 'Notes are never written through one.');
  }
  await refuseLinks(root, dirname(path));
}

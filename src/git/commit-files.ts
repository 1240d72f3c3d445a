import { join } from 'node:path';
import { decodeMixed } from '../support/decode-text.js';
import { UsageError } from '../support/errors.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import { readCommitObjects } from './commit-history.js';
import type { Git } from './git.js';
import { writeSealedCommit } from './sealed-commits.js';

/** An address that belongs to no account, so that nobody is credited by mistake. */
const AUTHOR = 'Conclave <conclave@noreply.invalid>';
const PLAIN_MODE = '100644';

export interface FileCommit {
  parent: string;
  /** Contents by path. A file that exists keeps its mode. */
  files: ReadonlyMap<string, Buffer | string>;
  message: string;
}

/** Writes a sealed commit and touches no ref. The same input gives the same id. */
export async function commitFiles(git: Git, commit: FileCommit): Promise<string> {
  const { parent, files, message } = commit;
  const modes = await readModes(git, parent);
  const rows: string[] = [];
  for (const [path, input] of files) {
    const mode = modeFor(path, modes);
    const blob = await git.text(['hash-object', '-w', '--no-filters', '--stdin'], { input });
    rows.push(`${mode} ${blob}\t${path}\0`);
  }
  const tree = await withScratchFolder(async (folder) => {
    const indexed = git.with({ GIT_INDEX_FILE: join(folder, 'index') });
    await indexed.run(['read-tree', parent]);
    await indexed.run(['update-index', '-z', '--index-info'], { input: rows.join('') });
    return indexed.text(['write-tree']);
  });
  const date = (await readCommitObjects(git, [parent])).get(parent)?.date ?? '0 +0000';
  const draft = { tree, parents: [parent], author: AUTHOR, date, text: message, trailers: [] };
  return writeSealedCommit(git, draft);
}

async function readModes(git: Git, commit: string): Promise<Map<string, string>> {
  const listing = decodeMixed(await git.run(['ls-tree', '-r', '-t', '-z', '--full-tree', commit]));
  const entries = listing.matchAll(/(\d+) \w+ \w+\t([^\0]+)\0/g);
  return new Map(Array.from(entries, ([, mode = '', path = '']) => [path, mode]));
}

/** Git would silently replace a link, a submodule or a folder that is in the way. */
function modeFor(path: string, modes: ReadonlyMap<string, string>): string {
  const mode = modes.get(path) ?? PLAIN_MODE;
  const folders = Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
  const isClear = folders.every((folder) => modes.get(folder)?.startsWith('04') ?? true);
  if (isClear && mode.startsWith('100')) return mode;
  throw new UsageError(`${path} is not a plain file in a plain folder.`, 'Change it by hand.');
}

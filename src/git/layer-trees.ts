import { join } from 'node:path';
import { decodeMixed } from '../support/decode-text.js';
import { ConclaveError } from '../support/errors.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import type { Git } from './git.js';

/** The user's settings must neither write beside the real index nor fold two names into one. */
const INDEX_SETTINGS = [
  'core.splitIndex=false',
  'core.sparseCheckout=false',
  'core.ignoreCase=false',
  'index.sparse=false',
].flatMap((setting) => ['-c', setting]);

interface Entry {
  path: string;
  /** A row for `update-index`, one character a byte, since a name need not be UTF-8. */
  row: string;
}

/**
 * One tree for each list of paths: the one before it, with those paths as the head has them.
 * Fails unless the last is the head's own tree.
 */
export async function writeLayerTrees(
  git: Git,
  { base, head }: { base: string; head: string },
  layers: readonly (readonly string[])[],
): Promise<string[]> {
  const entries = await changedEntries(git, base, head);
  const trees = await withScratchFolder(async (folder) => {
    const indexed = git.with({ GIT_INDEX_FILE: join(folder, 'index') });
    await indexed.run([...INDEX_SETTINGS, 'read-tree', base]);
    const written: string[] = [];
    for (const paths of layers.map((layer) => new Set(layer))) {
      const rows = entries.filter(({ path }) => paths.has(path)).map(({ row }) => row);
      const input = Buffer.from(rows.join(''), 'latin1');
      await indexed.run([...INDEX_SETTINGS, 'update-index', '-z', '--index-info'], { input });
      // A partial clone would otherwise download every file that the change leaves alone.
      written.push(await indexed.text([...INDEX_SETTINGS, 'write-tree', '--missing-ok']));
    }
    return written;
  });
  if (trees.at(-1) !== (await git.text(['rev-parse', `${head}^{tree}`]))) {
    throw new ConclaveError(
      'The layers do not add up to the change, so no branch was written.',
      'Propose the stack again. If that does not help, "git fsck" may name an entry that git cannot rebuild.',
    );
  }
  return trees;
}

async function changedEntries(git: Git, base: string, head: string): Promise<Entry[]> {
  const flags = ['-r', '-z', '--raw', '--no-renames', '--ignore-submodules=none'];
  const listing = await git.run(['diff-tree', ...flags, base, head, '--']);
  const paths = decodeMixed(listing).split('\0');
  const rows = listing.toString('latin1').matchAll(/:\d+ (\d+) \w+ (\w+) \w\0([^\0]+)\0/g);
  return Array.from(rows, ([, mode = '', id = '', name = ''], index) => ({
    path: paths[2 * index + 1] ?? '',
    row: `${mode} ${id}\t${name}\0`,
  }));
}

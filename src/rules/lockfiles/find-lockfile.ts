import { posix } from 'node:path';
import { fieldOf, stringsOf } from '../../code/data-fields.js';
import { readLooseJson } from '../../code/data-syntax.js';
import type { Ecosystem, Lockfile } from '../../code/ecosystems/ecosystem.js';
import { readFile, type Tree } from '../../git/tree.js';
import { matchGlobs } from '../../support/globs.js';
import { foldersAbove } from '../../support/paths.js';

/** By folder, the nearest first. Some projects keep one for each of two tools. */
export function lockfilesAbove(
  manifest: string,
  ecosystem: Ecosystem,
  lockfiles: readonly string[],
): string[][] {
  const own = lockfiles.filter((path) => posix.basename(path).toLowerCase() in ecosystem.lockfiles);
  const byNearness = foldersAbove(manifest).map((folder) =>
    own.filter((path) => posix.dirname(path) === folder),
  );
  return byNearness.filter((paths) => paths.length > 0);
}

/** The outermost that belongs to the manifest: a workspace ignores its members' own. */
export async function findOwnLockfile(
  above: readonly string[][],
  manifest: { path: string; text: string },
  ecosystem: Ecosystem,
  head: Tree,
): Promise<(Lockfile & { paths: string[] }) | null> {
  for (const paths of above.toReversed()) {
    const lockfile = await readOwnLockfile(paths[0] ?? '', manifest, ecosystem, head);
    if (lockfile !== null) return { ...lockfile, paths };
  }
  return null;
}

/** Null unless it belongs to the manifest. One that is too large to read has an empty text. */
async function readOwnLockfile(
  path: string,
  manifest: { path: string; text: string },
  ecosystem: Ecosystem,
  head: Tree,
): Promise<Lockfile | null> {
  const root = posix.dirname(path);
  const folder = posix.relative(`/${root}`, `/${posix.dirname(manifest.path)}`);
  const text = (await readFile(head, path))?.replaceAll('\r\n', '\n') ?? '';
  const lockfile = { name: posix.basename(path).toLowerCase(), text };
  const isOwn =
    folder === '' ||
    ecosystem.isMember?.(folder, lockfile, manifest.text) === true ||
    (ecosystem.manifest === 'package.json' && (await isWorkspace(folder, root, head)));
  return isOwn ? lockfile : null;
}

async function isWorkspace(folder: string, root: string, head: Tree): Promise<boolean> {
  const read = async (name: string): Promise<string> =>
    (await readFile(head, posix.join(root, name))) ?? '';
  const listed = /^packages:.*\n((?:[ \t#-].*\n?|\r?\n)*)/m.exec(
    (await read('pnpm-workspace.yaml')).replaceAll('\r', ''),
  )?.[1];
  const patterns = [
    ...stringsOf(fieldOf(readLooseJson(await read('package.json')), 'workspaces')),
    ...Array.from(listed?.matchAll(/^\s*-\s*["']?([^"'\s]+)/gm) ?? [], ([, glob = '']) => glob),
  ];
  const manifests = patterns.map((glob) => glob.replace(/\/?$/, '/package.json'));
  return matchGlobs(manifests)(`${folder}/package.json`);
}

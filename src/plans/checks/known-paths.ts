import { readIgnoredPaths } from '../../git/ignored-paths.js';
import { readFile, type Tree } from '../../git/tree.js';
import { splitLines } from '../../support/decode-text.js';
import type { PathMatcher } from '../../support/globs.js';

const MOST_SUBMODULES = 1000;
const cache = new WeakMap<Tree, Promise<KnownPaths>>();

export interface KnownPaths {
  /** Files and folders, without a final slash. */
  all: Set<string>;
  byLowerCase: Map<string, string>;
  /** Ignored or in a submodule, so it may exist though no commit holds it. */
  isUntracked: PathMatcher;
}

export function knownPaths(tree: Tree): Promise<KnownPaths> {
  const known = cache.get(tree) ?? index(tree);
  cache.set(tree, known);
  return known;
}

/** Not a pattern, a variable, an address or a place outside the repository. */
export const isLiteralPath = (path: string): boolean => !/[*?<>{}[\]$|:…\\]|\.\.|^[/~@]/.test(path);

export const isWithin = (path: string, folder: string): boolean =>
  `${path}/`.startsWith(folder.endsWith('/') ? folder : `${folder}/`);

async function index(tree: Tree): Promise<KnownPaths> {
  const all = new Set<string>();
  for (const file of await tree.paths()) {
    for (let end = file.length; end > 0; end = file.lastIndexOf('/', end - 1)) {
      all.add(file.slice(0, end));
    }
  }
  const byLowerCase = new Map(Array.from(all, (path) => [path.toLowerCase(), path]));
  return { all, byLowerCase, isUntracked: await readUntracked(tree) };
}

async function readUntracked(tree: Tree): Promise<PathMatcher> {
  const isIgnored = await readIgnoredPaths(tree);
  const submodules = splitLines((await readFile(tree, '.gitmodules')) ?? '')
    .flatMap((line) => /^path ?= ?(.+)$/.exec(line.trim())?.[1] ?? [])
    .slice(0, MOST_SUBMODULES);
  // A plan may name a folder without its final slash.
  return (path) =>
    isIgnored(path) ||
    isIgnored(path.replace(/\/?$/, '/')) ||
    submodules.some((folder) => isWithin(path, folder));
}

import type { Tree } from '../../git/tree.js';

const cache = new WeakMap<Tree, Promise<KnownPaths>>();

export interface KnownPaths {
  /** Files and folders, without a final slash. */
  all: Set<string>;
  byLowerCase: Map<string, string>;
}

export function knownPaths(tree: Tree): Promise<KnownPaths> {
  const known = cache.get(tree) ?? tree.paths().then(index);
  cache.set(tree, known);
  return known;
}

/** Not a pattern, a variable, an address or a place outside the repository. */
export const isLiteralPath = (path: string): boolean => !/[*?<>{}[\]$|:…\\]|\.\.|^[/~@]/.test(path);

export const isWithin = (path: string, folder: string): boolean =>
  `${path}/`.startsWith(folder.endsWith('/') ? folder : `${folder}/`);

function index(files: readonly string[]): KnownPaths {
  const all = new Set<string>();
  for (const file of files) {
    for (let end = file.length; end > 0; end = file.lastIndexOf('/', end - 1)) {
      all.add(file.slice(0, end));
    }
  }
  return { all, byLowerCase: new Map(Array.from(all, (path) => [path.toLowerCase(), path])) };
}

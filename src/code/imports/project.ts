import { posix } from 'node:path';
import { groupBy } from '../../support/collections.js';
import { foldersAbove } from '../../support/paths.js';

/** The paths of one commit, indexed for resolvers. The top folder is `.`. */
export class Project {
  private readonly files: ReadonlySet<string>;
  private byName: Map<string, string[]> | undefined;
  private byFolder: Map<string, string[]> | undefined;

  constructor(
    paths: readonly string[],
    /** The texts of files such as `tsconfig.json` and `go.mod`, by path. */
    readonly configuration: ReadonlyMap<string, string>,
  ) {
    this.files = new Set(paths);
  }

  has(path: string): boolean {
    return this.files.has(path);
  }

  /** The first candidate that exists, as a list of one or none. */
  first(candidates: readonly string[]): string[] {
    const found = candidates.find((path) => this.files.has(path));
    return found === undefined ? [] : [found];
  }

  named(name: string): string[] {
    this.byName ??= groupBy(this.files, (path) => posix.basename(path));
    return this.byName.get(name) ?? [];
  }

  inFolder(folder: string): string[] {
    return this.folders().get(folder) ?? [];
  }

  inFoldersEndingIn(suffix: string): string[] {
    const folders = [...this.folders().keys()];
    return folders
      .filter((folder) => folder === suffix || folder.endsWith(`/${suffix}`))
      .flatMap((folder) => this.inFolder(folder));
  }

  /** Of the files whose path ends so, the one nearest to `from`, as a list of one or none. */
  endingIn(suffix: string, from: string): string[] {
    const matches = this.named(posix.basename(suffix)).filter((path) =>
      `/${path}`.endsWith(`/${suffix}`),
    );
    if (matches.length < 2) return matches;
    const near = foldersAbove(from).flatMap((folder) =>
      matches.filter((path) => folder === '.' || path.startsWith(`${folder}/`)),
    );
    return near.slice(0, 1);
  }

  /** The folder and text of each configuration file of this name. */
  configurations(name: string): { folder: string; text: string }[] {
    return this.named(name).map((path) => ({
      folder: posix.dirname(path),
      text: this.configuration.get(path) ?? '',
    }));
  }

  private folders(): Map<string, string[]> {
    return (this.byFolder ??= groupBy(this.files, (path) => posix.dirname(path)));
  }
}

/** The first answer that is not empty. */
export function firstFound<Item>(items: readonly Item[], find: (item: Item) => string[]): string[] {
  for (const item of items) {
    const found = find(item);
    if (found.length > 0) return found;
  }
  return [];
}

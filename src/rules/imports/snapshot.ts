import type { Exports, Import, Language, Resolve } from '../../code/imports/language.js';
import { loadResolver, readExports } from '../../code/imports/read-imports.js';
import { readFile, type Tree } from '../../git/tree.js';

/** The modules of one side of a change. */
export class Snapshot {
  private readonly exports = new Map<string, Exports | null>();

  private constructor(
    private readonly tree: Tree,
    readonly resolve: Resolve,
  ) {}

  static async load(tree: Tree, languages: readonly Language[]): Promise<Snapshot> {
    return new Snapshot(tree, await loadResolver(tree, languages));
  }

  /** The files from which an import takes one of its names. */
  sourcesOf(from: string, imported: Import, name: string): string[] {
    return this.resolve(
      from,
      imported.names.includes(name) ? { ...imported, names: [name] } : imported,
    );
  }

  /** True only if it is certain that none of the files gives the name. */
  async lacks(paths: readonly string[], name: string, seen = new Set<string>()): Promise<boolean> {
    // A Go package is many files, and one read of them all is the cheapest.
    if (paths.length > 1) await this.tree.read(paths);
    for (const path of paths.filter((each) => !seen.has(each))) {
      seen.add(path);
      const exports = await this.exportsOf(path);
      if (exports === null || exports.names.has(name)) return false;
      for (const forward of name === 'default' ? [] : exports.forwards) {
        const targets = this.resolve(path, forward);
        if (targets.length === 0 || !(await this.lacks(targets, name, seen))) return false;
      }
    }
    return true;
  }

  private async exportsOf(path: string): Promise<Exports | null> {
    if (!this.exports.has(path)) {
      const text = await readFile(this.tree, path);
      this.exports.set(path, text === null ? null : readExports(path, text));
    }
    return this.exports.get(path) ?? null;
  }
}

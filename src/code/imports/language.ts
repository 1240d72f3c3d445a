import type { Project } from './project.js';

export interface Import {
  /** As written: `./user.js`, `..models`, `crate::store`, `com.shop.Cart`. */
  specifier: string;
  /** The line on which the specifier stands. */
  line: number;
  /** Bound by the statement, under the module's own names for them. JavaScript has `default`. */
  names: string[];
  /** Taken from the module as a whole, as in `store.Open`. A local variable may hide the module. */
  members: string[];
  /** No variable has the module's name, and the file does not build without each of its members. */
  isNeverHidden?: true;
  /**
   * `static` is needed to build or load the file, `deferred` only when its code runs, and `type`
   * only by a type checker. The file works without an `optional` one.
   */
  need: 'static' | 'deferred' | 'type' | 'optional';
}

/** What other files can take from a file. */
export interface Exports {
  /** May hold too many, but never too few. */
  names: ReadonlySet<string>;
  /** Modules whose exports it passes on, as with `export *`. */
  forwards: Import[];
}

export interface Source {
  text: string;
  /** The text with comments and the contents of strings turned into spaces. */
  code: string;
  lineAt(offset: number): number;
}

/** The repository files that an import of the file at `from` loads; none for an outside one. */
export type Resolve = (from: string, imported: Import) => string[];

export interface Language {
  name: string;
  extensions: readonly string[];
  /** The names of the files that say where modules are. */
  configuration?: RegExp;
  readImports(source: Source): Import[];
  /** Null where the names are only known at run time. */
  readExports?(source: Source): Exports | null;
  resolver(project: Project): Resolve;
}

export function importOf(specifier: string, line: number, rest: Partial<Import> = {}): Import {
  return { specifier, line, names: [], members: [], need: 'static', ...rest };
}

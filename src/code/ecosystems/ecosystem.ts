import { entriesOf } from '../data-fields.js';

export interface Dependency {
  name: string;
  /** The wanted version or source, in a form that changes only when its meaning does. */
  wanted: string;
}

export interface Lockfile {
  /** In lower case, without its folder. */
  name: string;
  text: string;
}

export interface Ecosystem {
  /** In lower case. */
  manifest: string;
  /** The command that updates each lockfile, by its name in lower case. */
  lockfiles: Readonly<Record<string, string>>;
  /** Throws if the manifest cannot be parsed. */
  dependencies(manifest: string): Dependency[];
  /** Whether the lockfile already has this. Where it cannot be told, a change counts as missing. */
  isLocked(dependency: Dependency, lockfile: Lockfile, manifest: string): boolean;
  /** Whether a lockfile in a folder above belongs to this manifest, which is in `folder` from there. */
  isMember?(folder: string, lockfile: Lockfile, manifest: string): boolean;
  /** Whether the tool minds a lockfile that still has a removed dependency. */
  mindsRemoval(dependency: Dependency): boolean;
}

/** The entries of some tables of a manifest, where each key names a dependency. */
export function dependenciesIn(tables: readonly unknown[]): Dependency[] {
  return tables.flatMap(entriesOf).map(([name, value]) => ({
    name,
    wanted: typeof value === 'string' ? value : JSON.stringify(entriesOf(value).sort()),
  }));
}

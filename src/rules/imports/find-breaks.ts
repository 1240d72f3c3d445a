import type { Import } from '../../code/imports/language.js';
import type { Snapshot } from './snapshot.js';

/** An import that would have worked in the base and cannot in the head. */
export interface Break {
  importer: string;
  imported: Import;
  /** The file that it reached in the base. */
  target: string;
  /** Null where the whole module is missing. */
  name: string | null;
}

export interface Comparison {
  base: Snapshot;
  head: Snapshot;
  /** The base's path of each moved file. */
  oldPaths: ReadonlyMap<string, string>;
  /** By name, the edited files that no longer give it. */
  losses: ReadonlyMap<string, { path: string }[]>;
}

export async function findBreaks(
  importer: string,
  imported: Import,
  comparison: Comparison,
): Promise<Break[]> {
  if (imported.need === 'optional') return [];
  const { base, head, oldPaths } = comparison;
  const origin = oldPaths.get(importer) ?? importer;
  const [target] = [...base.resolve(origin, imported), ...base.resolve(importer, imported)];
  if (target === undefined) return [];
  const taken = [...imported.names, ...imported.members];
  if (head.resolve(importer, imported).length === 0) {
    const wasUsed = await gaveAny(base, origin, imported, taken);
    return wasUsed ? [{ importer, imported, target, name: null }] : [];
  }
  const breaks: Break[] = [];
  for (const name of taken) {
    const source = await lostSourceOf(name, importer, imported, comparison);
    if (source !== null) breaks.push({ importer, imported, target: source, name });
  }
  return breaks;
}

/** A Python file that gave nothing only hid a library of the same name, which now shows. */
async function gaveAny(
  base: Snapshot,
  importer: string,
  imported: Import,
  names: readonly string[],
): Promise<boolean> {
  if (!/\.pyi?$/i.test(importer) || /\./.test(imported.specifier)) return true;
  for (const name of names) {
    const sources = base.sourcesOf(importer, imported, name);
    if (isModuleNamed(name, sources, imported) || !(await base.lacks(sources, name))) return true;
  }
  return names.length === 0;
}

async function lostSourceOf(
  name: string,
  importer: string,
  imported: Import,
  { base, head, oldPaths, losses }: Comparison,
): Promise<string | null> {
  const before = base.sourcesOf(oldPaths.get(importer) ?? importer, imported, name);
  const after = head.sourcesOf(importer, imported, name);
  const losers = losses.get(name)?.map(({ path }) => path) ?? [];
  // The last resort is a file that the imported one passes on.
  const source = before.find((path) => losers.includes(path) || !after.includes(path)) ?? losers[0];
  if (source === undefined || after.length === 0 || isModuleNamed(name, after, imported))
    return null;
  if (!(await head.lacks(after, name))) return null;
  if (isModuleNamed(name, before, imported)) return source;
  // Of the files of a Go package, the one that had the name is to blame.
  for (const path of before) {
    if (!(await base.lacks([path], name))) return before.length > 1 ? path : source;
  }
  return null;
}

/** In Python, `from package import name` may take a module. */
function isModuleNamed(name: string, paths: readonly string[], { specifier }: Import): boolean {
  const ending = `/${[...specifier.split('.').filter(Boolean).slice(-1), name].join('/')}`;
  return paths.some(
    (path) =>
      /\.py[ix]?$/.test(path) && ['.', '/'].some((end) => `/${path}`.includes(ending + end)),
  );
}

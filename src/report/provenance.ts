import { listSome } from '../support/words.js';

const PATHS_SHOWN = 10;

/** Where the settings of a run came from. */
export interface SettingsOrigin {
  /** The nearest first; none for the defaults. A file of another repository is `owner/repo:path`. */
  files: string[];
  /** What `_extends` names, where the run had no GitHub to read it from. */
  notApplied?: string;
}

/** What a result was made under, where its reader could take it for something else. */
export interface Provenance {
  settings?: SettingsOrigin;
  /** The pathspecs that the run was limited to. Plain ones are written from the top folder. */
  paths?: string[];
}

/** Marks a name in the reader's format. */
type AsCode = (text: string) => string;

const asItIs: AsCode = (text) => text;

/** What a reader must know before the findings, a sentence each. */
export function describeProvenance(provenance: Provenance): string[] {
  return [describePaths(provenance), describeSettings(provenance)].filter(Boolean);
}

/** One sentence, or nothing where the whole change was read. */
export function describePaths({ paths }: Provenance, asCode: AsCode = asItIs): string {
  if (paths === undefined) return '';
  const names = listSome(paths.map(asCode), PATHS_SHOWN);
  return `This covers only the changes to ${names}.`;
}

/** Nothing for the defaults, nor with `isBrief` for the repository's own file alone. */
export function describeSettings(
  { settings = { files: [] } }: Provenance,
  asCode: AsCode = asItIs,
  { isBrief = false }: { isBrief?: boolean } = {},
): string {
  const { files, notApplied } = settings;
  const isInherited = files.some((file) => file.includes(':'));
  if (files.length === 0 || (isBrief && !isInherited && notApplied === undefined)) return '';
  const origin = `Settings from ${files.map(asCode).join(', which extends ')}.`;
  return notApplied === undefined ? origin : `${origin} ${describeNotApplied(notApplied, asCode)}`;
}

export function describeNotApplied(name: string, asCode: AsCode = asItIs): string {
  return `Not applied: the settings inherited from ${asCode(name)}, which are read only on GitHub and with --pr.`;
}

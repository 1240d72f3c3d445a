import { wordsOf } from '../code/imports/source.js';
import { changedLineCount, linesOf, type ChangedFile } from '../diff/change.js';
import { isCode, isLockfile, roleOf } from '../diff/file-role.js';
import type { FileRole } from '../personas/persona.js';
import { groupBy, sumOf, unique } from '../support/collections.js';
import { readCodeowners } from './codeowners.js';
import { findMechanisms, type Mechanism } from './mechanisms.js';
import type { StackRequest } from './request.js';
import { locatePaths, type Home } from './subsystems.js';

/** A longer line is minified code or data. */
const LONGEST_LINE = 1000;
/** Opening a file costs a reviewer about as much as this many lines. */
const FILE_WEIGHT = 3;
const SCHEMA_CHANGE = /\d{2}|\/V?\d|versions\/|\.sql$|schema\.\w+$/;
/** An example, or the settings of a documentation site, explains other work. */
const ILLUSTRATION = /^(?:docs?|documentation|examples?)\//;

/** In the order in which they best land, where nothing else decides. */
export const KINDS = [
  'mechanical',
  'dependencies',
  'migration',
  'behaviour',
  'configuration',
  'removal',
  'tests',
  'docs',
] as const;
export type Kind = (typeof KINDS)[number];

export interface ChangedText {
  lines: string[];
  words: ReadonlySet<string>;
}

/** One changed file, which is the least that a layer can hold. */
export interface Piece extends Home {
  file: ChangedFile;
  path: string;
  role: FileRole;
  isIgnored: boolean;
  /** None for an ignored file. */
  lines: number;
  owners: string[];
  mechanism: Mechanism | null;
  added: ChangedText;
  removed: ChangedText;
}

export type Group = readonly Piece[];

export async function readPieces({ change, readable, trusted }: StackRequest): Promise<Piece[]> {
  const [ownersOf, paths] = await Promise.all([readCodeowners(trusted), change.headTree.paths()]);
  const homeOf = locatePaths([...paths, ...change.files.map(({ path }) => path)]);
  const counted = new Set(readable.map(({ path }) => path));
  const mechanisms = findMechanisms(
    change.files.filter(({ path, status }) => counted.has(path) || status === 'renamed'),
  );
  return change.files.map((file) => ({
    ...homeOf(file.path),
    file,
    path: file.path,
    role: roleInStack(file.path),
    isIgnored: !counted.has(file.path),
    lines: counted.has(file.path) ? changedLineCount(file) : 0,
    owners: ownersOf(file.path),
    mechanism: mechanisms.get(file) ?? null,
    added: changedText(file, 'added'),
    removed: changedText(file, 'removed'),
  }));
}

/** A folder named `migration` may also hold the code that runs them, which has no version. */
function roleInStack(path: string): FileRole {
  if (isLockfile(path)) return 'manifest';
  const role = roleOf(path);
  if ((role === 'source' || role === 'config') && ILLUSTRATION.test(path)) return 'docs';
  const isEngine = role === 'migration' && isCode(path) && !SCHEMA_CHANGE.test(path);
  return isEngine ? 'source' : role;
}

function changedText(file: ChangedFile, side: 'added' | 'removed'): ChangedText {
  const lines = (isLockfile(file.path) ? [] : linesOf(file))
    .filter(({ kind, text }) => kind === side && text.length <= LONGEST_LINE)
    .map(({ text }) => text);
  return { lines, words: wordsOf(lines.join('\n')) };
}

/** The paths that a change writes or clears: two for a rename. */
export function pathsOf({ path, oldPath, status }: ChangedFile): string[] {
  return status === 'renamed' ? [path, oldPath] : [path];
}

/** Roughly how much there is to review. */
export function weightOf(group: Group): number {
  return sumOf(group, ({ lines, isIgnored, mechanism }) =>
    isIgnored && mechanism === null ? 0 : lines + FILE_WEIGHT,
  );
}

/** What most of the group is. Tests and documents decide only where there is nothing else. */
export function kindOf(group: Group): Kind {
  return prevailing(leadersOf(group), kindOfPiece) ?? 'behaviour';
}

/** The files that the others accompany. */
export function leadersOf(group: Group): Group {
  const code = group.filter(({ role }) => role !== 'test' && role !== 'docs');
  return weightOf(code) > 0 ? code : group;
}

/** The value that the greater part of the group has. */
export function prevailing<Value>(
  group: Group,
  valueOf: (piece: Piece) => Value,
): Value | undefined {
  const parts = [...groupBy(group, valueOf)];
  return parts.sort(([, first], [, second]) => weightOf(second) - weightOf(first))[0]?.[0];
}

export function ownersOfGroup(group: Group): string[] {
  return unique(group.flatMap(({ owners }) => owners));
}

function kindOfPiece({ mechanism, role, file }: Piece): Kind {
  if (mechanism !== null) return 'mechanical';
  if (role === 'source') return file.status === 'deleted' ? 'removal' : 'behaviour';
  const kinds = { manifest: 'dependencies', config: 'configuration', test: 'tests' } as const;
  return role === 'migration' || role === 'docs' ? role : kinds[role];
}

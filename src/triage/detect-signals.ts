import type { Guidance } from '../config/standards.js';
import { linesOf, type ChangedFile } from '../diff/change.js';
import { roleOf } from '../diff/file-role.js';
import type { Persona } from '../personas/persona.js';
import { sumOf } from '../support/collections.js';
import { GENERAL_SIGNALS } from './general-signals.js';
import { FOLLOW_UP_SIGNAL, type ChangeFacts, type FileFacts, type Signal } from './signal.js';
import { TECHNOLOGY_SIGNALS } from './technology-signals.js';

export const SIGNALS: Readonly<Record<string, Signal>> = {
  ...GENERAL_SIGNALS,
  ...TECHNOLOGY_SIGNALS,
};

const COMMENT_OR_BLANK = /^\s*(?:$|\/\/|\/\*|\*(?:\s|\/|$)|#(?:\s|$)|--\s|[\])};,]+$)/;
/** Bounds the patterns' work on minified or hostile lines. */
const LINE_CHARACTERS = 300;

/** A signal that a change shows. */
export interface Sighting {
  signal: Signal;
  /** The files that show it, the plainest case first. */
  files: ChangedFile[];
}

export function describeChange(
  files: readonly ChangedFile[],
  standards: readonly Guidance[],
  technology: readonly string[],
  {
    occasions = new Set(),
    depth = 'standard',
  }: Partial<Pick<ChangeFacts, 'occasions' | 'depth'>> = {},
): ChangeFacts {
  const facts = files.map((file): FileFacts => ({
    file,
    role: roleOf(file.path),
    changedCode: linesOf(file)
      .filter((line) => line.kind !== 'context')
      .map((line) => line.text.trim().slice(0, LINE_CHARACTERS))
      .filter((text) => !COMMENT_OR_BLANK.test(text)),
    hasStandards: standards.some(({ governs }) => governs(file.path)),
  }));
  const production = facts.filter(({ role }) => role === 'source' || role === 'migration');
  const productionLines = sumOf(production, ({ changedCode }) => changedCode.length);
  return { files: facts, productionLines, technology, occasions, depth };
}

export function readsOnce({ when }: Persona): boolean {
  return when.length > 0 && when.every((name) => SIGNALS[name]?.isOccasion);
}

export function readsLast({ when }: Persona): boolean {
  return when.includes(FOLLOW_UP_SIGNAL);
}

export function detectSignals(change: ChangeFacts): Map<string, Sighting> {
  const sightings = new Map<string, Sighting>();
  for (const [name, signal] of Object.entries(SIGNALS)) {
    if (signal.isOccasion && change.occasions.has(name)) sightings.set(name, { signal, files: [] });
    if (signal.isOccasion === true || signal.requires?.(change) === false) continue;
    const scored = change.files
      .map((facts) => ({ file: facts.file, score: scoreFile(facts, signal) }))
      .filter(({ score }) => score > 0)
      .sort((first, second) => second.score - first.score);
    if (sumOf(scored, ({ score }) => score) >= (signal.minimumLines ?? 1)) {
      sightings.set(name, { signal, files: scored.map(({ file }) => file) });
    }
  }
  return sightings;
}

/** The number of lines that show the signal. A matching path counts for all of a file's lines. */
function scoreFile(facts: FileFacts, signal: Signal): number {
  const { path } = facts.file;
  if (!signal.roles.includes(facts.role) || signal.only?.test(path) === false) return 0;
  if (signal.requiresOfFile?.(facts) === false) return 0;
  const { paths, lines, minimumLines = 1 } = signal;
  // `AuthService.ts` is read as `Auth-Service.ts`, so that patterns can ask for whole words.
  const spellings = [path, path.replace(/([a-z])([A-Z])/g, '$1-$2')];
  const matchesPath = paths ? spellings.some((spelling) => paths.test(spelling)) : !lines;
  if (matchesPath) return Math.max(minimumLines, facts.changedCode.length);
  return lines ? facts.changedCode.filter((line) => lines.test(line)).length : 0;
}

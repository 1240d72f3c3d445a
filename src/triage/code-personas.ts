import { posix } from 'node:path';
import type { Persona } from '../personas/persona.js';
import type { PersonaChoice } from '../report/report.js';
import { sumOf } from '../support/collections.js';
import { matchGlobs } from '../support/globs.js';
import { listSome } from '../support/words.js';
import { detectSignals, readsLast, readsOnce, SIGNALS, type Sighting } from './detect-signals.js';
import { REQUIRED, type ChangeFacts } from './signal.js';

/** How many personas a change deserves, by its changed lines of code. */
const PANEL_SIZES = [
  { upToLines: 20, standard: 2, thorough: 5 },
  { upToLines: 50, standard: 3, thorough: 7 },
  { upToLines: 120, standard: 4, thorough: 8 },
  { upToLines: 600, standard: 6, thorough: 10 },
  { upToLines: Infinity, standard: 7, thorough: 12 },
];
/** A signal this heavy is a risk: its persona runs however small the change is. */
const RISK_WEIGHT = 80;

export interface SelectedPersona {
  persona: Persona;
  reason: string;
  /** Not even the triage model may drop it. */
  isRequired: boolean;
  /** The paths that called for it; null when it reads the whole change. */
  paths: ReadonlySet<string> | null;
}

export interface Selection {
  selected: SelectedPersona[];
  skipped: PersonaChoice[];
}

/** What people asked for, in the settings or for this run. */
export interface PanelWishes {
  always: readonly string[];
  never: readonly string[];
  only: readonly string[];
  skip: readonly string[];
}

interface Candidate extends SelectedPersona {
  weight: number;
  isExtra?: true;
}

export function selectCodePersonas(
  change: ChangeFacts,
  personas: readonly Persona[],
  wishes: PanelWishes,
): Selection {
  const sightings = detectSignals(change);
  const skipped: PersonaChoice[] = [];
  const candidates: Candidate[] = [];
  for (const persona of personas) {
    const outcome =
      change.files.length === 0
        ? 'no changed file needs reading'
        : (byWish(persona, wishes) ?? byPaths(persona, change) ?? bySignal(persona, sightings));
    if (typeof outcome === 'string') skipped.push({ persona: persona.name, reason: outcome });
    else candidates.push(outcome);
  }

  candidates.sort((first, second) => second.weight - first.weight);
  if (change.depth === 'quick' && wishes.only.length === 0) return oneReader(candidates, skipped);
  const size = panelSize(change);
  const selected: SelectedPersona[] = [];
  let places = size;
  for (const candidate of candidates) {
    if (places > 0 || candidate.weight >= RISK_WEIGHT) {
      selected.push(candidate);
      // A persona that people asked for takes no place from one that the change calls for.
      if (candidate.paths !== null && !candidate.isExtra) places--;
    } else {
      const reason = `${candidate.reason}, but others matter more on a panel of ${size}`;
      skipped.push({ persona: candidate.persona.name, reason });
    }
  }
  return { selected, skipped };
}

function oneReader(candidates: readonly Candidate[], skipped: PersonaChoice[]): Selection {
  const readers = candidates.filter(({ persona }) => !readsOnce(persona) && !readsLast(persona));
  const selected = readers.slice(0, 1);
  const others = candidates
    .filter((candidate) => !selected.includes(candidate))
    .map(({ persona, reason }) => ({
      persona: persona.name,
      reason: `${reason}, but the depth is quick`,
    }));
  return { selected, skipped: [...skipped, ...others] };
}

export function isExcluded(name: string, wishes: PanelWishes): boolean {
  if (wishes.skip.includes(name)) return true;
  return wishes.only.length > 0 ? !wishes.only.includes(name) : wishes.never.includes(name);
}

/** Tests and configuration are quicker to read than the code that they serve. */
export function weightedLines(change: ChangeFacts): number {
  const others = change.files.filter(({ role }) => ['test', 'config', 'manifest'].includes(role));
  return change.productionLines + sumOf(others, ({ changedCode }) => changedCode.length) / 3;
}

function panelSize(change: ChangeFacts): number {
  const lines = weightedLines(change);
  const sizes = PANEL_SIZES.find(({ upToLines }) => lines <= upToLines);
  return sizes?.[change.depth === 'thorough' ? 'thorough' : 'standard'] ?? 0;
}

/** A candidate, the reason to skip the persona, or null when nobody asked either way. */
function byWish(persona: Persona, wishes: PanelWishes): Candidate | string | null {
  const { name } = persona;
  if (isExcluded(name, wishes)) {
    return wishes.never.includes(name) ? 'turned off in the settings' : 'left out of this run';
  }
  const asked = { persona, isRequired: true, paths: null, weight: REQUIRED };
  if (wishes.only.includes(name)) return { ...asked, reason: 'asked for in this run' };
  return wishes.always.includes(name) ? { ...asked, reason: 'always runs, by the settings' } : null;
}

/** A repository's own persona runs wherever its maintainers said, however small the change. */
function byPaths(persona: Persona, change: ChangeFacts): Candidate | string | null {
  const { paths: patterns, when, reads } = persona;
  if (patterns === undefined && when.length > 0) return null;
  const matches = matchGlobs(patterns ?? []);
  const paths = change.files
    .filter(({ file, role }) => (patterns ? matches(file.path) : reads.includes(role)))
    .map(({ file }) => file.path);
  if (paths.length === 0) return when.length > 0 ? null : 'nothing here is in its paths';
  const reason = patterns
    ? `touches its paths (${listSome(paths, 2)})`
    : 'always runs, by its own file';
  return {
    persona,
    reason,
    isRequired: true,
    paths: new Set(paths),
    weight: REQUIRED,
    isExtra: true,
  };
}

function bySignal(persona: Persona, sightings: Map<string, Sighting>): Candidate | string {
  const seen = persona.when
    .flatMap((name) => sightings.get(name) ?? [])
    .sort((first, second) => second.signal.weight - first.signal.weight);
  const [strongest] = seen;
  if (strongest === undefined) {
    const conditions = persona.when.flatMap((name) => SIGNALS[name]?.says ?? []);
    return `nothing here ${conditions.join(', or ')}`;
  }
  const { says, weight, isOccasion } = strongest.signal;
  if (isOccasion) return { persona, reason: says, isRequired: true, paths: null, weight };
  const examples = strongest.files.map((file) => posix.basename(file.path));
  return {
    persona,
    reason: `${says} (${listSome(examples, 2)})`,
    isRequired: weight >= REQUIRED,
    paths: new Set(seen.flatMap(({ files }) => files.map((file) => file.path))),
    weight,
  };
}

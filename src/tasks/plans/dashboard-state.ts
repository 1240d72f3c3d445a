import { z } from 'zod';
import { isAtLeast, SEVERITIES } from '../../findings/severity.js';
import type { PlanReport } from '../../report/plan-report.js';
import { shorten } from '../../support/words.js';
import { readMarker, withMarker } from '../state/markers.js';

/** Leaves more than half of the issue for people to read. */
const MAX_MARKER_BYTES = 26_000;
const TITLE_CHARACTERS = 120;

const note = z.object({
  severity: z.enum(SEVERITIES),
  line: z.int().optional(),
  title: z.string().optional(),
});

/** Version 1 of the `dashboard` marker: what the personas found in each text that they have read. */
const stateSchema = z.object({
  readings: z.array(z.object({ digest: z.string(), notes: z.array(note) })),
});

export type DashboardNote = z.output<typeof note>;
/** By the digest of what was read. */
export type Readings = ReadonlyMap<string, DashboardNote[]>;

export function readReadings(body: string): Readings {
  const readings = readMarker('dashboard', body, stateSchema)?.readings ?? [];
  return new Map(readings.map(({ digest, notes }) => [digest, notes]));
}

/** The checks are cheap and run every time, so only the personas' findings are kept. */
export function notesOf({ findings }: PlanReport): DashboardNote[] {
  return findings
    .filter(({ source }) => source === 'panel')
    .map(({ severity, line, title }) => ({
      severity,
      line,
      title: shorten(title, TITLE_CHARACTERS),
    }));
}

/** Severities go last: they decide a plan's verdict, and without them it must be read again. */
const ECONOMIES: readonly ((note: DashboardNote) => DashboardNote)[] = [
  (note) => note,
  (note) => (isAtLeast(note.severity, 'P1') ? note : { severity: note.severity }),
  (note) => (note.severity === 'P0' ? note : { severity: note.severity }),
  ({ severity }) => ({ severity }),
];

/** The marker, made to fit, and what it still holds. */
export function packReadings(whole: Readings): { marker: string; readings: Readings } {
  let readings = Array.from(whole, ([digest, notes]) => ({ digest, notes }));
  for (let step = 0; ; step++) {
    const economy = ECONOMIES[step];
    readings = economy
      ? readings.map(({ digest, notes }) => ({ digest, notes: notes.map(economy) }))
      : readings.slice(0, Math.floor(readings.length * 0.9));
    const marker = withMarker('dashboard', { readings }, '');
    if (marker.length <= MAX_MARKER_BYTES) return { marker, readings: readReadings(marker) };
  }
}

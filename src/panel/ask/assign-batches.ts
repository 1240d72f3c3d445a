import { roleOf } from '../../diff/file-role.js';
import type { Persona } from '../../personas/persona.js';
import { sitsOnce } from '../../triage/detect-signals.js';
import type { Seat } from '../../triage/code-personas.js';
import type { Batch } from '../../diff/batches.js';

export interface Assignment {
  batch: Batch;
  /** Empty only when every persona has been turned off. */
  personas: Persona[];
}

/** Gives each batch the personas that it concerns. Risky batches come first, for a tight budget. */
export function assignBatches(batches: readonly Batch[], panel: readonly Seat[]): Assignment[] {
  const once = panel.filter(({ persona }) => sitsOnce(persona));
  const seats = panel.filter((seat) => !once.includes(seat));
  const required = (batch: Batch): number =>
    seats.filter((seat) => seat.isRequired && concerns(seat, batch)).length;
  const unconcerned = seats.filter((seat) => !batches.some((batch) => concerns(seat, batch)));
  return batches
    .map((batch) => ({ batch, risk: required(batch) }))
    .sort((first, second) => second.risk - first.risk)
    .map(({ batch }, index) => {
      const own = seats.filter((seat) => concerns(seat, batch) || unconcerned.includes(seat));
      // No file may go unread because its specialist was left off the panel.
      const readers = own.length > 0 ? own : seats.slice(0, 1);
      return {
        batch,
        personas: [...readers, ...(index === 0 ? once : [])].map((seat) => seat.persona),
      };
    });
}

function concerns({ persona, paths }: Seat, batch: Batch): boolean {
  return batch.some(({ path }) => paths?.has(path) ?? persona.reads.includes(roleOf(path)));
}

import type { Batch } from '../../diff/batches.js';
import { roleOf } from '../../diff/file-role.js';
import type { Persona } from '../../personas/persona.js';
import { unique } from '../../support/collections.js';
import type { SelectedPersona } from '../../triage/code-personas.js';
import { readsLast, readsOnce } from '../../triage/detect-signals.js';

export interface Assignment {
  batch: Batch;
  /** Empty only when every persona has been turned off. */
  personas: Persona[];
}

/** Gives each batch the personas that it concerns. Risky batches come first, for a tight budget. */
export function assignBatches(
  batches: readonly Batch[],
  panel: readonly SelectedPersona[],
): Assignment[] {
  const once = panel.filter(({ persona }) => readsOnce(persona));
  const selected = panel.filter((choice) => !once.includes(choice));
  const required = (batch: Batch): number =>
    selected.filter((choice) => choice.isRequired && concerns(choice, batch)).length;
  const unconcerned = selected.filter(
    (choice) => !batches.some((batch) => concerns(choice, batch)),
  );
  return batches
    .map((batch) => ({ batch, risk: required(batch) }))
    .sort((first, second) => second.risk - first.risk)
    .map(({ batch }, index) => {
      const own = selected.filter(
        (choice) => concerns(choice, batch) || unconcerned.includes(choice),
      );
      // No file may go unread because its specialist was left off the panel.
      const hasReader = own.some(({ persona }) => !readsLast(persona));
      const readers = hasReader ? own : unique([...selected.slice(0, 1), ...own]);
      return {
        batch,
        personas: [...readers, ...(index === 0 ? once : [])].map((choice) => choice.persona),
      };
    });
}

function concerns({ persona, paths }: SelectedPersona, batch: Batch): boolean {
  return batch.some(({ path }) => paths?.has(path) ?? persona.reads.includes(roleOf(path)));
}

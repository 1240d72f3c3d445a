import type { Persona } from '../personas/persona.js';
import { UsageError } from '../support/errors.js';
import { suggestChoice } from '../support/nearest.js';
import { SIGNALS } from './detect-signals.js';
import { DOCUMENT_SIGNALS } from './document-signals.js';

/** When a persona runs, in words. */
export function describeSelection({ subject, when, paths = [] }: Persona): string {
  if (subject === 'document') return `on plans: ${when.join(', ') || 'always'}`;
  const conditions = [
    ...when.flatMap((signal) => SIGNALS[signal]?.says ?? []),
    ...(paths.length > 0 ? [`touches ${paths.join(', ')}`] : []),
  ];
  return conditions.length === 0
    ? 'on every change'
    : `when the pull request ${conditions.join(', or ')}`;
}

/** A mistyped signal would keep a custom persona from ever running. */
export function checkSignals(personas: readonly Persona[]): void {
  for (const { source, subject, when } of personas) {
    const known = Object.keys(subject === 'document' ? DOCUMENT_SIGNALS : SIGNALS);
    const unknown = when.find((signal) => !known.includes(signal));
    if (source !== undefined && unknown !== undefined) {
      throw new UsageError(
        `${source}: there is no signal "${unknown}".`,
        suggestChoice(unknown, known),
      );
    }
  }
}

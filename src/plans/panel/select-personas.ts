import type { Persona } from '../../personas/persona.js';
import type { Triage } from '../../report/report.js';
import { DOCUMENT_SIGNALS, RED_TEAM_SIGNAL, type DocumentFacts } from './signals.js';

export function isRedTeam({ when }: Persona): boolean {
  return when.includes(RED_TEAM_SIGNAL);
}

/** Every persona is either selected or skipped, with a reason. */
export function selectDocumentPersonas(
  document: DocumentFacts,
  personas: readonly Persona[],
  hasRedTeam: boolean,
): Triage {
  const triage: Triage = { selected: [], skipped: [] };
  for (const persona of personas) {
    const { isSelected, reason } = isRedTeam(persona)
      ? { isSelected: hasRedTeam, reason: hasRedTeam ? 'asked for in this run' : 'not asked for' }
      : bySignal(persona, document);
    triage[isSelected ? 'selected' : 'skipped'].push({ persona: persona.name, reason });
  }
  return triage;
}

function bySignal(
  { when }: Persona,
  document: DocumentFacts,
): { isSelected: boolean; reason: string } {
  const signals = when.flatMap((name) => DOCUMENT_SIGNALS[name] ?? []);
  for (const { says, detect } of signals) {
    const evidence = detect(document);
    if (evidence === null) continue;
    return { isSelected: true, reason: `it ${says}${evidence && ` (${evidence})`}` };
  }
  const conditions = signals.map(({ says }) => says).join(', or ');
  return { isSelected: false, reason: `no sign that it ${conditions}` };
}

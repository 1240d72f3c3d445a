import type { Persona } from '../personas/persona.js';
import type { Triage } from '../report/report.js';
import { matchGlobs } from '../support/globs.js';
import { DOCUMENT_SIGNALS, RED_TEAM_SIGNAL, type DocumentFacts } from './document-signals.js';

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
  { when, paths = [] }: Persona,
  document: DocumentFacts,
): { isSelected: boolean; reason: string } {
  if (when.length + paths.length === 0) return { isSelected: true, reason: 'always runs' };
  if (matchGlobs(paths)(document.path))
    return { isSelected: true, reason: 'it has a matching path' };
  const signals = when.flatMap((name) => DOCUMENT_SIGNALS[name] ?? []);
  for (const { says, detect } of signals) {
    const evidence = detect(document);
    if (evidence === null) continue;
    return { isSelected: true, reason: `it ${says}${evidence && ` (${evidence})`}` };
  }
  const conditions = signals.map(({ says }) => says).join(', or ') || 'concerns this persona';
  return { isSelected: false, reason: `no sign that it ${conditions}` };
}

import type { PlanReport, PlanUnit } from '../plan-report.js';
import { mermaidText } from './mermaid.js';

const MOST_UNITS = 40;
const LABEL_LENGTH = 50;

/** Each unit points to those that wait for it. Empty where a graph would add nothing to the list. */
export function wavesDiagram({ units, waves }: PlanReport): string {
  if (units.length < 2 || units.length > MOST_UNITS) return '';
  const nodeOf = (id: string): string => `unit${units.findIndex((unit) => unit.id === id) + 1}`;
  const groups = waves.flatMap((wave, index) => [
    `subgraph wave${index + 1}["Wave ${index + 1}"]`,
    ...units
      .filter(({ id }) => wave.includes(id))
      .map((unit) => `  ${nodeOf(unit.id)}["${labelOf(unit)}"]`),
    'end',
  ]);
  const arrows = units.flatMap((unit) =>
    nearestNeeds(unit, units).map((need) => `${nodeOf(need)} --> ${nodeOf(unit.id)}`),
  );
  // Unseen links hold a unit below the wave before it, where no arrow does.
  const order = units.flatMap(({ id, needs }) => {
    const before = waves[waves.findIndex((wave) => wave.includes(id)) - 1] ?? [];
    const anchors = before.some((other) => needs.includes(other)) ? [] : before.slice(0, 1);
    return anchors.map((anchor) => `${nodeOf(anchor)} ~~~ ${nodeOf(id)}`);
  });
  const rows = [...groups, ...arrows, ...order].map((row) => `  ${row}`);
  return ['```mermaid', 'flowchart TD', ...rows, '```'].join('\n');
}

/** An arrow that two others imply is only clutter. */
function nearestNeeds({ needs }: PlanUnit, units: readonly PlanUnit[]): string[] {
  const implied = units.filter(({ id }) => needs.includes(id)).flatMap((unit) => unit.needs);
  const nearest = needs.filter((need) => !implied.includes(need));
  // In a cycle, each may imply the other.
  return nearest.length > 0 ? nearest : needs;
}

function labelOf({ id, title }: PlanUnit): string {
  return [id, title]
    .map((text) => mermaidText(text, LABEL_LENGTH))
    .filter(Boolean)
    .join(' · ');
}

import type { PlanReport, PlanUnit } from '../plan-report.js';
import { flowchart, mermaidText, nearestNeeds } from './mermaid.js';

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
  const needsOf = (id: string): string[] => units.find((unit) => unit.id === id)?.needs ?? [];
  const arrows = units.flatMap((unit) =>
    nearestNeeds(unit.needs, needsOf).map((need) => `${nodeOf(need)} --> ${nodeOf(unit.id)}`),
  );
  // Unseen links hold a unit below the wave before it, where no arrow does.
  const order = units.flatMap(({ id, needs }) => {
    const before = waves[waves.findIndex((wave) => wave.includes(id)) - 1] ?? [];
    const anchors = before.some((other) => needs.includes(other)) ? [] : before.slice(0, 1);
    return anchors.map((anchor) => `${nodeOf(anchor)} ~~~ ${nodeOf(id)}`);
  });
  return flowchart('TD', [...groups, ...arrows, ...order]);
}

function labelOf({ id, title }: PlanUnit): string {
  return [id, title]
    .map((text) => mermaidText(text, LABEL_LENGTH))
    .filter(Boolean)
    .join(' · ');
}

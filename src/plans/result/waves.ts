import { isWithin } from '../checks/known-paths.js';
import type { Plan, Unit } from '../read/plan.js';
import { needsOf, reachableFrom, type Needs } from './dependencies.js';

/** Every unit once. Those of one wave have their dependencies met and share no file. */
export function wavesOf(plan: Plan): string[][] {
  // Steps that state no dependency at all are meant in the order written.
  const isSequence = plan.units.every(
    ({ id, dependencies, files }) =>
      dependencies.length === 0 && (files.length === 0 || /^(?:Step|Phase)/.test(id)),
  );
  if (isSequence) return plan.units.map(({ id }) => [id]);
  const needs = needsOf(plan);
  const waiting = new Map(plan.units.map((unit) => [unit.id, unit]));
  const waves: string[][] = [];
  while (waiting.size > 0) {
    const wave = nextWave(waiting, needs).map(({ id }) => id);
    for (const id of wave) waiting.delete(id);
    waves.push(wave);
  }
  return waves;
}

function nextWave(waiting: ReadonlyMap<string, Unit>, needs: Needs): Unit[] {
  const blockers = (id: string): string[] =>
    (needs.get(id) ?? []).filter((need) => waiting.has(need));
  const wave: Unit[] = [];
  for (const unit of waiting.values()) {
    const isReady = blockers(unit.id).length === 0;
    if (isReady && !wave.some((other) => shareFile(unit, other))) wave.push(unit);
  }
  if (wave.length > 0) return wave;
  // A cycle is reported as a finding; here one of its members goes first, alone.
  const units = [...waiting.values()];
  const member = units.find(({ id }) =>
    blockers(id).every((need) => reachableFrom(need, needs).has(id)),
  );
  return member ? [member] : units.slice(0, 1);
}

function shareFile(first: Unit, second: Unit): boolean {
  const others = writtenBy(second);
  return writtenBy(first).some((path) =>
    others.some((other) => isWithin(path, other) || isWithin(other, path)),
  );
}

/** A pattern counts as the folder it starts from. */
function writtenBy(unit: Unit): string[] {
  return unit.files
    .filter(({ action }) => action !== 'read')
    .map(({ path }) => path.replace(/\/[^/*{]*[*{].*/, ''));
}

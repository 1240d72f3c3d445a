import { isWithin } from '../checks/known-paths.js';
import type { Plan, Unit } from '../read/plan.js';
import { needsOf, reachableFrom, type Needs } from './dependencies.js';

/** Every unit once. Those of one wave have their dependencies met and share no file. */
export function wavesOf(plan: Plan): string[][] {
  // Steps that state no dependency at all are meant in the order written.
  const isSequence = plan.units.every(
    ({ id, statesDependencies, files }) =>
      !statesDependencies && (files.length === 0 || /^(?:Step|Phase)/.test(id)),
  );
  const isTaskList = plan.units.some(({ title }) => title.includes('[P]'));
  if (isSequence && !isTaskList) return plan.units.map(({ id }) => [id]);
  const needs = isTaskList ? inListOrder(plan) : needsOf(plan);
  const waiting = new Map(plan.units.map((unit) => [unit.id, unit]));
  const waves: string[][] = [];
  while (waiting.size > 0) {
    const wave = nextWave(waiting, needs).map(({ id }) => id);
    for (const id of wave) waiting.delete(id);
    waves.push(wave);
  }
  return waves;
}

/** A list with `[P]` marks runs as written, except that marked neighbours in one section run together. */
function inListOrder(plan: Plan): Needs {
  const needs = needsOf(plan);
  const places = new Map(plan.units.map(({ id }, place) => [id, place]));
  const looksAhead = plan.units.some(({ id }, place) =>
    needs.get(id)?.some((need) => (places.get(need) ?? 0) > place),
  );
  // What a task says of itself outranks its place in the list.
  if (looksAhead) return needs;
  const runs: Unit[][] = [];
  for (const unit of plan.units) {
    const last = runs.at(-1)?.at(-1);
    const joins =
      last !== undefined &&
      [last, unit].every(({ title }) => title.includes('[P]')) &&
      !plan.sections.some(({ line }) => last.line < line && line < unit.line);
    if (joins) runs.at(-1)?.push(unit);
    else runs.push([unit]);
    needs.get(unit.id)?.push(...(runs.at(-2) ?? []).map(({ id }) => id));
  }
  return needs;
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

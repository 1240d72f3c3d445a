import type { Plan } from '../read/plan.js';
import { isPartOf } from '../read/references.js';

export type Needs = Map<string, string[]>;

/** The units that each unit waits for. `U1` stands for `U1a` and `U1b` where it was split. */
export function needsOf(plan: Plan): Needs {
  const ids = new Set(plan.units.map(({ id }) => id));
  return new Map(
    plan.units.map((unit) => [
      unit.id,
      unit.dependencies.flatMap(({ id }) =>
        ids.has(id) ? [id] : [...ids].filter((other) => other !== unit.id && isPartOf(other, id)),
      ),
    ]),
  );
}

export function reachableFrom(id: string, needs: Needs): Set<string> {
  const reached = new Set(needs.get(id));
  for (const other of reached) for (const next of needs.get(other) ?? []) reached.add(next);
  return reached;
}

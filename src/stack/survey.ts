import type { Change } from '../diff/change.js';
import { Affinity } from './affinity.js';
import { companionNeeds } from './needs/companions.js';
import { importNeeds } from './needs/imports.js';
import { nameNeeds } from './needs/names.js';
import type { Need } from './needs/need.js';
import { resourceNeeds } from './needs/resources.js';
import { unitsOf } from './order.js';
import type { Group } from './piece.js';

/** What is known about how the files of a change hang together. */
export interface Survey {
  pieces: Group;
  /** Everything that a sound stack must respect. */
  needs: readonly Need[];
  affinity: Affinity;
  /** The smallest sets of files that can land apart, in an order that works. */
  units: readonly Group[];
}

export async function surveyChange(pieces: Group, change: Change): Promise<Survey> {
  const affinity = new Affinity(pieces);
  const imports = await importNeeds(pieces, change);
  const uses = [...imports, ...nameNeeds(pieces, imports), ...resourceNeeds(pieces)];
  const companions = companionNeeds(pieces, uses, affinity);
  const needs = [...uses, ...companions].filter(({ from, to }) => from !== to);
  return { pieces, needs, affinity, units: unitsOf(pieces, needs) };
}

import type { Change } from '../../diff/change.js';
import type { Affinity } from '../affinity.js';
import type { Group } from '../piece.js';
import { companionNeeds } from './companions.js';
import { importNeeds } from './imports.js';
import { nameNeeds } from './names.js';
import type { Need } from './need.js';
import { resourceNeeds } from './resources.js';

/** Everything that a sound stack must respect. */
export async function findNeeds(
  pieces: Group,
  change: Change,
  affinity: Affinity,
): Promise<Need[]> {
  const imports = await importNeeds(pieces, change);
  const uses = [...imports, ...nameNeeds(pieces, imports), ...resourceNeeds(pieces)];
  return [...uses, ...companionNeeds(pieces, uses, affinity)].filter(({ from, to }) => from !== to);
}

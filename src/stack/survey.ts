import { Affinity } from './affinity.js';
import { findNeeds } from './needs/find-needs.js';
import type { Need } from './needs/need.js';
import { inOrder } from './order.js';
import type { Group } from './piece.js';
import type { StackRequest } from './request.js';

/** What is known about how the files of a change hang together. */
export interface Survey {
  pieces: Group;
  needs: readonly Need[];
  affinity: Affinity;
  /** The smallest sets of files that can land apart, in an order that works. */
  units: readonly Group[];
}

export async function surveyChange(pieces: Group, { change }: StackRequest): Promise<Survey> {
  const affinity = new Affinity(pieces);
  const needs = await findNeeds(pieces, change, affinity);
  const units = inOrder(
    pieces.map((piece) => [piece]),
    needs,
  );
  return { pieces, needs, affinity, units };
}

import type { Claim } from '../../findings/finding.js';
import { sayTheSame } from '../../findings/same-defect.js';
import { giveOppositeAdvice } from './opposite-advice.js';

export const RELATIONS = ['same', 'different', 'opposite'] as const;
export type Relation = (typeof RELATIONS)[number];

/** How two nearby findings stand to each other. Their order makes no difference. */
export type Relate = (first: Claim, second: Claim) => Relation;

export function relateByText(first: Claim, second: Claim): Relation {
  if (giveOppositeAdvice(first, second)) return 'opposite';
  return sayTheSame(first, second) ? 'same' : 'different';
}

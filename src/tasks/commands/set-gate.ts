import type { Outcome } from '../outcome.js';
import { gateOf } from '../review-pull-request.js';
import type { Invocation } from './command.js';

export async function setGate(outcome: Outcome, { pull, host }: Invocation): Promise<Outcome> {
  if (outcome.gate !== null) await gateOf(pull, host).set(outcome.gate);
  return outcome;
}

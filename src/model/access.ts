import type { Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';
import { readModelChoice, secretValuesOf } from './choice.js';
import type { Models } from './model.js';

export interface ModelAccess {
  /** Null for rules only. */
  models: Models | null;
  /** Why there are no models although the operator did not choose `none`. */
  missing: string | null;
  secretValues: string[];
}

/**
 * `whenUnset` is the problem to report if no model is named; null where that simply means rules
 * only. A model that is named wrongly throws a `UsageError`.
 */
export async function accessModels(
  environment: Environment,
  whenUnset: string | null,
): Promise<ModelAccess> {
  const choice = readModelChoice(environment);
  if (choice.kind !== 'named') return withoutModels(choice.kind === 'unset' ? whenUnset : null);
  // The SDK takes longer to load than a review by rules takes to run.
  const { connectModels } = await import('./connect.js');
  return {
    models: await connectModels(choice),
    missing: null,
    secretValues: secretValuesOf(choice),
  };
}

/** For where the rules should still run, and the gate stay shut, when a key is missing. */
export function degradeToRules(error: unknown): ModelAccess {
  if (error instanceof UsageError) return withoutModels(error.message);
  throw error;
}

function withoutModels(missing: string | null): ModelAccess {
  return { models: null, missing, secretValues: [] };
}

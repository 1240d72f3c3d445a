import { z } from 'zod';
import { readVariable, type Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';
import { suggestChoice } from '../support/nearest.js';
import { shorten } from '../support/words.js';
import { readEndpoint, secretsOf, type Endpoint } from './endpoint.js';
import { EXAMPLE_MODEL } from './examples.js';
import { PROVIDER_NAMES, type ProviderName } from './providers.js';
import type { ModelRole } from './usage.js';

export interface ModelSettings extends Endpoint {
  /** `provider:model`. */
  name: string;
  provider: ProviderName;
  modelId: string;
  /** The variable that named the model. */
  modelVariable: string;
}

export interface NamedChoice {
  kind: 'named';
  /** The value of CONCLAVE_MODEL. */
  name: string;
  roles: Record<ModelRole, ModelSettings>;
}

export type ModelChoice = { kind: 'unset' } | { kind: 'none' } | NamedChoice;

export type ModelName = Omit<ModelSettings, keyof Endpoint>;

const MAIN_VARIABLE = 'CONCLAVE_MODEL';
const ROLE_VARIABLES: Record<ModelRole, string> = {
  triage: 'CONCLAVE_MODEL_TRIAGE',
  review: 'CONCLAVE_MODEL_REVIEW',
  verify: 'CONCLAVE_MODEL_VERIFY',
};
const COMPATIBLE_SERVICES = ['ollama', 'vllm', 'openrouter', 'litellm', 'lmstudio', 'groq'];

/** Which model each role uses. A key that happens to be set never chooses one. */
export function readModelChoice(environment: Environment): ModelChoice {
  if (readVariable(environment, MAIN_VARIABLE)?.toLowerCase() === 'none') return { kind: 'none' };
  const main = readModelName(environment, MAIN_VARIABLE);
  if (main === null) {
    rejectStrayRoles(environment);
    return { kind: 'unset' };
  }
  const settingsOf = (role: ModelRole): ModelSettings => {
    const model = readModelName(environment, ROLE_VARIABLES[role]) ?? main;
    const isMain = model.provider === main.provider;
    return { ...model, ...readEndpoint(environment, model.provider, isMain) };
  };
  return {
    kind: 'named',
    name: main.name,
    roles: {
      triage: settingsOf('triage'),
      review: settingsOf('review'),
      verify: settingsOf('verify'),
    },
  };
}

/** Every credential in use, for masking. */
export function secretValuesOf(choice: ModelChoice): string[] {
  return choice.kind === 'named'
    ? [...new Set(Object.values(choice.roles).flatMap(secretsOf))]
    : [];
}

function rejectStrayRoles(environment: Environment): void {
  const stray = Object.values(ROLE_VARIABLES).find((name) => readVariable(environment, name));
  if (stray === undefined) return;
  throw new UsageError(
    `${stray} is set, but ${MAIN_VARIABLE} is not.`,
    `Set ${MAIN_VARIABLE} to the model for the other roles.`,
  );
}

function readModelName(environment: Environment, modelVariable: string): ModelName | null {
  const value = readVariable(environment, modelVariable);
  return value === undefined ? null : parseModelName(value, modelVariable);
}

export function parseModelName(value: string, modelVariable: string): ModelName {
  const [, prefix, modelId] = /^([^:\s]+)\s*:\s*(\S+)$/.exec(value) ?? [];
  if (prefix === undefined || modelId === undefined) {
    throw new UsageError(
      `${modelVariable} does not have the form provider:model.`,
      `Write it like ${EXAMPLE_MODEL}. The providers are ${PROVIDER_NAMES.join(', ')}.`,
    );
  }
  const { data: provider } = z.enum(PROVIDER_NAMES).safeParse(prefix.toLowerCase());
  if (provider === undefined) {
    throw new UsageError(
      `${modelVariable} names the unknown provider "${shorten(prefix, 24)}".`,
      suggestProvider(prefix.toLowerCase()),
    );
  }
  return { name: `${provider}:${modelId}`, provider, modelId, modelVariable };
}

function suggestProvider(word: string): string {
  return COMPATIBLE_SERVICES.includes(word)
    ? 'Use "openai-compatible", and set CONCLAVE_BASE_URL.'
    : suggestChoice(word, PROVIDER_NAMES);
}

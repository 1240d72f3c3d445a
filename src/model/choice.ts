import { z } from 'zod';
import { unique, uniqueBy } from '../support/collections.js';
import { readVariable, type Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';
import { suggestChoice } from '../support/nearest.js';
import { shorten } from '../support/words.js';
import { readEndpoint, secretsOf, type Endpoint } from './endpoint.js';
import { EXAMPLE_MODEL } from './examples.js';
import { PROVIDER_NAMES, type ProviderName } from './providers.js';
import { readTuning, secretsInHeaders, type Tuning } from './tuning.js';
import type { ModelRole } from './usage.js';

export interface ModelSettings extends Endpoint, Tuning {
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
  fallbacks: ModelSettings[];
}

export type ModelChoice = { kind: 'unset' } | { kind: 'none' } | NamedChoice;

export type ModelName = Omit<ModelSettings, keyof Endpoint | keyof Tuning>;

const MAIN_VARIABLE = 'CONCLAVE_MODEL';
const FALLBACK_VARIABLE = 'CONCLAVE_MODEL_FALLBACK';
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
  const settingsOf = (role: ModelRole): ModelSettings =>
    readModelSettings(environment, readModelName(environment, ROLE_VARIABLES[role]) ?? main, main);
  return {
    kind: 'named',
    name: main.name,
    roles: {
      triage: settingsOf('triage'),
      review: settingsOf('review'),
      verify: settingsOf('verify'),
    },
    fallbacks: readModelList(environment, FALLBACK_VARIABLE).map((model) =>
      readModelSettings(environment, model, main),
    ),
  };
}

/** A model of the same provider as `main` shares its endpoint, key, headers and options. */
export function readModelSettings(
  environment: Environment,
  model: ModelName,
  main: ModelName,
): ModelSettings {
  const isMain = model.provider === main.provider;
  const tuning = readTuning(environment, model.provider, isMain);
  return { ...model, ...tuning, ...readEndpoint(environment, model.provider, isMain) };
}

/** Names parted by commas, spaces or lines, with or without the brackets and quotes of JSON. */
export function readModelList(environment: Environment, variable: string): ModelName[] {
  const list = (readVariable(environment, variable) ?? '').replace(/\s*:\s*/g, ':');
  const models = list
    .replace(/^\[(.*)\]$/s, '$1')
    .split(/[\s,"]+/)
    .filter(Boolean)
    .map((value) => parseModelName(value, variable));
  return uniqueBy(models, ({ name }) => name);
}

/** Every credential in use, for masking. */
export function secretValuesOf(choice: ModelChoice): string[] {
  if (choice.kind !== 'named') return [];
  return unique([...Object.values(choice.roles), ...choice.fallbacks].flatMap(secretsOfModel));
}

export function secretsOfModel(settings: ModelSettings): string[] {
  return [...secretsOf(settings), ...secretsInHeaders(settings)];
}

function rejectStrayRoles(environment: Environment): void {
  const stray = [...Object.values(ROLE_VARIABLES), FALLBACK_VARIABLE].find((name) =>
    readVariable(environment, name),
  );
  if (stray === undefined) return;
  throw new UsageError(
    `${stray} is set, but ${MAIN_VARIABLE} is not.`,
    `Set ${MAIN_VARIABLE} to the model that should be asked first.`,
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

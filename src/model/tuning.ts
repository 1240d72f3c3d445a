import { z } from 'zod';
import { readVariable, type Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';
import type { JsonObject } from './model.js';
import { parseJson } from '../support/parse-json.js';
import { PROVIDER_NAMES, type ProviderName } from './providers.js';

const EFFORTS = ['low', 'medium', 'high'] as const;

/** What the operator adds to every request. */
export interface Tuning {
  headers: Record<string, string>;
  options: JsonObject;
  reasoning: (typeof EFFORTS)[number] | null;
}

const headerValue = z.union([z.string(), z.number(), z.boolean()]).transform(String);
const headersSchema = z.record(
  z.string().regex(/^[\w!#$%&'*+.^`|~-]+$/),
  headerValue.pipe(z.string().regex(/^[\t\x20-\x7e]*$/)),
);
const optionsSchema = z.record(z.string(), z.json());

/**
 * `isMain` says that CONCLAVE_MODEL names this provider. Headers may hold a gateway's key, so no
 * other gets them; options reach another only under its own name.
 */
export function readTuning(
  environment: Environment,
  provider: ProviderName,
  isMain: boolean,
): Tuning {
  const headers = readObject(
    environment,
    'CONCLAVE_MODEL_HEADERS',
    headersSchema,
    'Write header names and one-line values, like {"X-Team": "shop"}.',
  );
  const options = readObject(
    environment,
    'CONCLAVE_MODEL_OPTIONS',
    optionsSchema,
    'Write it like {"service_tier": "flex"}.',
  );
  return {
    headers: isMain ? headers : {},
    options: optionsFor(options, provider, isMain),
    reasoning: readReasoning(environment),
  };
}

/** Each value, and the token of one such as "Bearer TOKEN". */
export function secretsInHeaders({ headers }: Tuning): string[] {
  return Object.values(headers).flatMap((value) => [value, value.replace(/^\w+ +/, '')]);
}

function readObject<Value>(
  environment: Environment,
  variable: string,
  schema: z.ZodType<Record<string, Value>>,
  remedy: string,
): Record<string, Value> {
  const json = parseJson(readVariable(environment, variable) ?? '{}');
  const { data } = schema.safeParse(json);
  if (data !== undefined) return data;
  // Neither the value nor the parser's message, which quotes it: it may hold a key.
  const problem = json === undefined ? 'is not valid JSON' : 'is not a JSON object of that form';
  throw new UsageError(`${variable} ${problem}.`, remedy);
}

function optionsFor(all: JsonObject, provider: ProviderName, isMain: boolean): JsonObject {
  const names: readonly string[] = PROVIDER_NAMES;
  const unnamed = Object.entries(all).filter(([key]) => isMain && !names.includes(key));
  return { ...Object.fromEntries(unnamed), ...optionsSchema.safeParse(all[provider]).data };
}

function readReasoning(environment: Environment): Tuning['reasoning'] {
  const value = readVariable(environment, 'CONCLAVE_REASONING');
  if (value === undefined) return null;
  const { data } = z.enum(EFFORTS).safeParse(value.toLowerCase());
  if (data !== undefined) return data;
  throw new UsageError('CONCLAVE_REASONING is not valid.', `Use one of: ${EFFORTS.join(', ')}.`);
}

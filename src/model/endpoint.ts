import { z } from 'zod';
import { readVariable, type Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';
import { PROVIDERS, type ProviderName } from './providers.js';

export interface AwsCredentials {
  region: string;
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
}

/** Where a provider is reached, and with what. */
export interface Endpoint {
  baseUrl: string;
  /** Null for an endpoint that needs none, and with `aws`. */
  apiKey: string | null;
  aws: AwsCredentials | null;
  /** The variables that a failure should tell the user to check. */
  keyVariable: string;
  urlVariable: string;
}

interface Setting {
  variable: string;
  value: string;
}

interface Rule {
  schema: z.ZodType<string>;
  remedy: string;
}

const AWS_KEY_PAIR = 'AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY';

const KEY: Rule = {
  schema: z.string().regex(/^[\x21-\x7e]+$/),
  remedy: 'Set it to the key alone, with no spaces or line breaks.',
};
const BASE_URL: Rule = {
  schema: z.url().regex(/^https?:\/\/[^/@?#\s]+(\/[^?#\s]*)?$/i),
  remedy: 'Use an http or https URL with no password or query, such as http://localhost:11434/v1.',
};
const HOST_LABEL: Rule = {
  schema: z.string().regex(/^[a-z\d-]+$/i),
  remedy: 'Use the bare name: letters, digits and hyphens.',
};

/** `isMain` says that CONCLAVE_MODEL names this provider. No other gets Conclave's key and URL. */
export function readEndpoint(
  environment: Environment,
  provider: ProviderName,
  isMain: boolean,
): Endpoint {
  const keyVariables = [
    ...(isMain ? ['CONCLAVE_API_KEY'] : []),
    ...PROVIDERS[provider].keyVariables,
  ];
  const urlVariables = [
    ...(isMain ? ['CONCLAVE_BASE_URL'] : []),
    ...PROVIDERS[provider].urlVariables,
  ];

  const url = readFirst(environment, urlVariables, BASE_URL);
  const baseUrl = url?.value ?? defaultUrlOf(environment, provider);
  if (baseUrl === undefined) throw missing(provider, 'a base URL', urlVariables);

  const key = readFirst(environment, keyVariables, KEY);
  const aws = provider === 'bedrock' && key === null ? readAwsCredentials(environment) : null;
  if (key === null && aws === null && provider !== 'openai-compatible') {
    const signing = provider === 'bedrock' ? [AWS_KEY_PAIR] : [];
    throw missing(provider, 'a key', [...keyVariables, ...signing]);
  }
  return {
    baseUrl: withApiPath(baseUrl, provider),
    apiKey: key?.value ?? null,
    aws,
    keyVariable: aws === null ? (key?.variable ?? keyVariables.join(' or ')) : AWS_KEY_PAIR,
    urlVariable: url?.variable ?? urlVariables.join(' or '),
  };
}

export function secretsOf({ apiKey, aws }: Endpoint): string[] {
  const values = [apiKey, aws?.accessKeyId, aws?.secretAccessKey, aws?.sessionToken];
  return values.filter((value) => typeof value === 'string');
}

function readFirst(environment: Environment, variables: string[], rule: Rule): Setting | null {
  for (const variable of variables) {
    const value = readVariable(environment, variable);
    if (value === undefined) continue;
    if (rule.schema.safeParse(value).success) return { variable, value };
    // The value is left out because it may be a secret.
    throw new UsageError(`${variable} is not valid.`, rule.remedy);
  }
  return null;
}

function missing(provider: ProviderName, what: string, variables: string[]): UsageError {
  return new UsageError(
    `The ${provider} provider needs ${what}.`,
    `Set ${variables.join(' or ')}.`,
  );
}

function defaultUrlOf(environment: Environment, provider: ProviderName): string | undefined {
  if (provider === 'bedrock') {
    return `https://bedrock-runtime.${readRegion(environment)}.amazonaws.com`;
  }
  if (provider === 'azure') {
    const resource = readFirst(environment, ['AZURE_RESOURCE_NAME'], HOST_LABEL);
    if (resource !== null) return `https://${resource.value}.openai.azure.com`;
  }
  return PROVIDERS[provider].defaultUrl;
}

function withApiPath(baseUrl: string, provider: ProviderName): string {
  const trimmed = baseUrl.replace(/\/+$/, '');
  return new URL(trimmed).pathname === '/'
    ? trimmed + (PROVIDERS[provider].apiPath ?? '')
    : trimmed;
}

function readRegion(environment: Environment): string {
  const region = readFirst(environment, ['AWS_REGION', 'AWS_DEFAULT_REGION'], HOST_LABEL);
  if (region === null) throw missing('bedrock', 'a region', ['AWS_REGION']);
  return region.value;
}

function readAwsCredentials(environment: Environment): AwsCredentials | null {
  const read = (name: string): string | undefined => readFirst(environment, [name], KEY)?.value;
  const accessKeyId = read('AWS_ACCESS_KEY_ID');
  const secretAccessKey = read('AWS_SECRET_ACCESS_KEY');
  if (accessKeyId === undefined || secretAccessKey === undefined) return null;
  const sessionToken = read('AWS_SESSION_TOKEN');
  return { region: readRegion(environment), accessKeyId, secretAccessKey, sessionToken };
}

import { expect, it } from '@jest/globals';
import { readModelChoice, secretValuesOf } from '../../src/model/choice.js';
import type { Environment } from '../../src/support/environment.js';
import { UsageError } from '../../src/support/errors.js';

const OPENAI = { CONCLAVE_MODEL: 'openai:m', CONCLAVE_API_KEY: 'main-key' };

function rolesOf(environment: Environment) {
  const choice = readModelChoice(environment);
  if (choice.kind !== 'named') throw new Error('The environment names no model.');
  return choice.roles;
}

it('never guesses a model from a key', () => {
  expect(readModelChoice({ CONCLAVE_MODEL: ' ', OPENAI_API_KEY: 'key' })).toEqual({
    kind: 'unset',
  });
});

it('lets "none" switch off every role', () => {
  const environment = { CONCLAVE_MODEL: 'none', CONCLAVE_MODEL_VERIFY: 'openai:gpt-5' };
  expect(readModelChoice(environment)).toEqual({ kind: 'none' });
});

it("keeps Conclave's key and URL from another role's provider", () => {
  const environment = {
    CONCLAVE_MODEL: 'openai-compatible:qwen3:8b',
    CONCLAVE_BASE_URL: 'http://localhost:11434/v1/',
    CONCLAVE_API_KEY: 'main-key',
    CONCLAVE_MODEL_TRIAGE: 'openai-compatible:small',
    CONCLAVE_MODEL_VERIFY: 'anthropic:claude-opus-4-5',
    ANTHROPIC_API_KEY: 'other-key',
  };
  expect(rolesOf(environment)).toMatchObject({
    review: { modelId: 'qwen3:8b', baseUrl: 'http://localhost:11434/v1', apiKey: 'main-key' },
    triage: { modelId: 'small', apiKey: 'main-key' },
    verify: { baseUrl: 'https://api.anthropic.com/v1', apiKey: 'other-key' },
  });
  expect(secretValuesOf(readModelChoice(environment))).toEqual(['main-key', 'other-key']);
  expect(() => rolesOf({ ...environment, ANTHROPIC_API_KEY: '' })).toThrow(
    'Set ANTHROPIC_API_KEY.',
  );
});

it('gives the headers and options to the main provider alone, and masks the headers', () => {
  const choice = readModelChoice({
    ...OPENAI,
    CONCLAVE_MODEL_FALLBACK: '["openai:other",\n"anthropic:m"]',
    CONCLAVE_MODEL_HEADERS: '{"X-Gateway": "Bearer gateway-token"}',
    CONCLAVE_MODEL_OPTIONS: '{"top_p": 1, "anthropic": {"effort": "max"}}',
    ANTHROPIC_API_KEY: 'other-key',
  });
  const { fallbacks } = choice as any;
  expect(fallbacks.map(({ apiKey, headers, options }: any) => [apiKey, headers, options])).toEqual([
    ['main-key', { 'X-Gateway': 'Bearer gateway-token' }, { top_p: 1 }],
    ['other-key', {}, { effort: 'max' }],
  ]);
  expect(secretValuesOf(choice)).toEqual(expect.arrayContaining(['gateway-token', 'other-key']));
});

it("keeps OpenAI's key from a compatible endpoint", () => {
  const environment = {
    CONCLAVE_MODEL: 'openai-compatible:m',
    CONCLAVE_BASE_URL: 'http://localhost/v1',
  };
  expect(rolesOf({ ...environment, OPENAI_API_KEY: 'key' }).review.apiKey).toBeNull();
});

it.each<[Environment, string]>([
  [
    { CONCLAVE_MODEL: 'azure:m', AZURE_RESOURCE_NAME: 'acme' },
    'https://acme.openai.azure.com/openai/v1',
  ],
  [
    { CONCLAVE_MODEL: 'bedrock:m', AWS_REGION: 'eu-west-1' },
    'https://bedrock-runtime.eu-west-1.amazonaws.com',
  ],
  [{ CONCLAVE_MODEL: 'google:m' }, 'https://generativelanguage.googleapis.com/v1beta'],
  [{ CONCLAVE_MODEL: 'openai:m', OPENAI_BASE_URL: 'http://localhost/v1' }, 'http://localhost/v1'],
])('finds the endpoint of %j', (environment, baseUrl) => {
  expect(rolesOf({ ...environment, CONCLAVE_API_KEY: 'key' }).review.baseUrl).toBe(baseUrl);
});

it.each<[Environment, string]>([
  [{ CONCLAVE_MODEL: 'gpt-5' }, 'provider:model'],
  [{ CONCLAVE_MODEL: 'openai:' }, 'provider:model'],
  [{ CONCLAVE_MODEL: 'antropic:m' }, 'Did you mean "anthropic"?'],
  [{ CONCLAVE_MODEL: 'ollama:m' }, 'Use "openai-compatible"'],
  [{ CONCLAVE_MODEL: 'openai:m' }, 'Set CONCLAVE_API_KEY or OPENAI_API_KEY.'],
  [
    { CONCLAVE_MODEL: 'openai:m', CONCLAVE_API_KEY: 'top\nsecret' },
    'CONCLAVE_API_KEY is not valid',
  ],
  [{ CONCLAVE_MODEL: 'openai-compatible:m' }, 'Set CONCLAVE_BASE_URL'],
  [{ CONCLAVE_MODEL: 'openai:m', CONCLAVE_BASE_URL: 'localhost:11434' }, 'http or https'],
  [{ CONCLAVE_MODEL: 'openai:m', CONCLAVE_BASE_URL: 'http://me:secret@localhost' }, 'no password'],
  [{ CONCLAVE_MODEL: 'bedrock:m' }, 'Set AWS_REGION.'],
  [{ CONCLAVE_MODEL: 'bedrock:m', AWS_REGION: 'eu-west-1' }, 'AWS_ACCESS_KEY_ID'],
  [{ CONCLAVE_MODEL_REVIEW: 'openai:m' }, 'CONCLAVE_MODEL is not'],
  [{ CONCLAVE_MODEL_FALLBACK: 'openai:m' }, 'CONCLAVE_MODEL is not'],
  [{ ...OPENAI, CONCLAVE_MODEL_FALLBACK: 'openai:a, b' }, 'CONCLAVE_MODEL_FALLBACK does not'],
  [{ ...OPENAI, CONCLAVE_MODEL_FALLBACK: 'anthropic:a' }, 'Set ANTHROPIC_API_KEY'],
  [{ ...OPENAI, CONCLAVE_MODEL_HEADERS: '{key: secret}' }, 'CONCLAVE_MODEL_HEADERS is not valid'],
  [{ ...OPENAI, CONCLAVE_MODEL_HEADERS: '{"a": "top\\nsecret"}' }, 'CONCLAVE_MODEL_HEADERS is not'],
  [{ ...OPENAI, CONCLAVE_MODEL_OPTIONS: '["secret"]' }, 'CONCLAVE_MODEL_OPTIONS is not'],
  [{ ...OPENAI, CONCLAVE_REASONING: 'secret' }, 'low, medium, high'],
])('explains %j', (environment, remedy) => {
  const read = () => readModelChoice(environment);
  expect(read).toThrow(UsageError);
  expect(read).toThrow(remedy);
  expect(read).not.toThrow('secret');
});

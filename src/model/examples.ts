import type { ProviderName } from './providers.js';

/**
 * The models that messages, templates and docs name. Vendors retire ids, so these are the only
 * ones in the project: `npm run docs` copies them into the docs.
 */
export const EXAMPLE_MODELS = {
  anthropic: 'anthropic:claude-sonnet-5-5',
  openai: 'openai:gpt-6.1-sol',
  google: 'google:gemini-3.8-flash',
  bedrock: 'bedrock:us.anthropic.claude-sonnet-5-5',
  'openai-compatible': 'openai-compatible:qwen3:8b',
} as const satisfies Partial<Record<ProviderName, string>>;

export const EXAMPLE_MODEL = EXAMPLE_MODELS.anthropic;

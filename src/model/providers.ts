export const PROVIDER_NAMES = [
  'anthropic',
  'openai',
  'google',
  'azure',
  'bedrock',
  'openai-compatible',
] as const;

export type ProviderName = (typeof PROVIDER_NAMES)[number];

interface ProviderConventions {
  /** The provider's usual variables. The first that is set counts. */
  keyVariables: string[];
  urlVariables: string[];
  defaultUrl?: string;
  /** Added to a URL that has no path, since the provider's own tools take it without one. */
  apiPath?: string;
}

export const PROVIDERS: Record<ProviderName, ProviderConventions> = {
  anthropic: {
    keyVariables: ['ANTHROPIC_API_KEY'],
    urlVariables: ['ANTHROPIC_BASE_URL'],
    defaultUrl: 'https://api.anthropic.com',
    apiPath: '/v1',
  },
  openai: {
    keyVariables: ['OPENAI_API_KEY'],
    urlVariables: ['OPENAI_BASE_URL'],
    defaultUrl: 'https://api.openai.com/v1',
  },
  google: {
    keyVariables: ['GEMINI_API_KEY', 'GOOGLE_GENERATIVE_AI_API_KEY', 'GOOGLE_API_KEY'],
    urlVariables: ['GOOGLE_GEMINI_BASE_URL'],
    defaultUrl: 'https://generativelanguage.googleapis.com',
    apiPath: '/v1beta',
  },
  azure: {
    keyVariables: ['AZURE_OPENAI_API_KEY', 'AZURE_API_KEY'],
    urlVariables: ['AZURE_OPENAI_ENDPOINT'],
    apiPath: '/openai/v1',
  },
  bedrock: {
    keyVariables: ['AWS_BEARER_TOKEN_BEDROCK'],
    urlVariables: ['AWS_ENDPOINT_URL_BEDROCK_RUNTIME'],
  },
  // Not OPENAI_API_KEY, which would hand an OpenAI key to whoever runs the endpoint.
  'openai-compatible': {
    keyVariables: ['OPENAI_COMPATIBLE_API_KEY'],
    urlVariables: ['OPENAI_COMPATIBLE_BASE_URL'],
  },
};

import type { ModelSettings } from '../choice.js';
import type { ProviderData } from '../model.js';
import type { ProviderName } from '../providers.js';
import type { Concessions } from './concessions.js';
import type { SdkModel } from './types.js';

/** All that differs between providers. */
export interface Dialect {
  create(fetch: typeof globalThis.fetch, concessions: Concessions): SdkModel;
  options?: (cacheKey: string | undefined) => ProviderData;
  /** Marks the end of the prefix, for providers that cache only on request. */
  cacheMark?: ProviderData;
  toolOptions?: { strict: boolean };
  /** What is known beforehand not to work. */
  concessions?: Concessions;
}

// Every key and URL is passed, even when empty: the SDK looks up an undefined one in process.env.
const LOADERS: Record<ProviderName, (settings: ModelSettings) => Promise<Dialect>> = {
  async anthropic({ modelId, baseUrl, apiKey }) {
    const { createAnthropic } = await import('@ai-sdk/anthropic');
    return {
      create: (fetch) =>
        createAnthropic({ baseURL: baseUrl, apiKey: apiKey ?? '', fetch })(modelId),
      // The default mode may force a call to a JSON tool, which newer models reject.
      options: () => ({
        anthropic: { structuredOutputMode: 'outputFormat', toolStreaming: false },
      }),
      cacheMark: { anthropic: { cacheControl: { type: 'ephemeral' } } },
    };
  },

  async openai({ modelId, baseUrl, apiKey }) {
    const { createOpenAI } = await import('@ai-sdk/openai');
    return {
      create: (fetch) => createOpenAI({ baseURL: baseUrl, apiKey: apiKey ?? '', fetch })(modelId),
      options: (promptCacheKey) => ({ openai: { store: false, promptCacheKey } }),
      toolOptions: { strict: false },
    };
  },

  async azure({ modelId, baseUrl, apiKey }) {
    const { createAzure } = await import('@ai-sdk/azure');
    return {
      create: (fetch) => createAzure({ baseURL: baseUrl, apiKey: apiKey ?? '', fetch })(modelId),
      options: (promptCacheKey) => ({ azure: { store: false, promptCacheKey } }),
      toolOptions: { strict: false },
    };
  },

  async google({ modelId, baseUrl, apiKey }) {
    const { createGoogleGenerativeAI } = await import('@ai-sdk/google');
    return {
      create: (fetch) =>
        createGoogleGenerativeAI({ baseURL: baseUrl, apiKey: apiKey ?? '', fetch })(modelId),
    };
  },

  async bedrock({ modelId, baseUrl, apiKey, aws }) {
    const { createAmazonBedrock } = await import('@ai-sdk/amazon-bedrock');
    return {
      create: (fetch) =>
        createAmazonBedrock({ baseURL: baseUrl, apiKey: apiKey ?? '', ...aws, fetch })(modelId),
      options: () => ({ bedrock: { structuredOutputMode: 'outputFormat' } }),
      cacheMark: { bedrock: { cachePoint: { type: 'default' } } },
      concessions: {
        // For other families the SDK's only structured output is a forced tool call.
        schemaInPrompt: !modelId.includes('anthropic'),
        noCacheHints: !/anthropic|amazon\.nova|application-inference-profile/.test(modelId),
      },
    };
  },

  async 'openai-compatible'({ modelId, baseUrl, apiKey }) {
    const { createOpenAICompatible } = await import('@ai-sdk/openai-compatible');
    return {
      create: (fetch, concessions) =>
        createOpenAICompatible({
          // Under any other name, thought signatures are read from one key and stored under another.
          name: 'google',
          baseURL: baseUrl,
          apiKey: apiKey ?? '',
          fetch,
          supportsStructuredOutputs: true,
          includeUsage: !concessions.noStreamUsage,
          ...(concessions.renamedOutputCap && { transformRequestBody: renameOutputCap }),
        })(modelId),
    };
  },
};

export async function loadDialect(settings: ModelSettings): Promise<Dialect> {
  const dialect = await LOADERS[settings.provider](settings);
  let last: { fetch: unknown; key: string; model: SdkModel } | undefined;
  // A new SDK model builds its schemas anew, which costs as much as the rest of a call.
  const create: Dialect['create'] = (fetch, concessions) => {
    const key = JSON.stringify(concessions);
    if (last?.fetch !== fetch || last.key !== key) {
      last = { fetch, key, model: dialect.create(fetch, concessions) };
    }
    return last.model;
  };
  return { ...dialect, create };
}

function renameOutputCap(body: Record<string, unknown>): Record<string, unknown> {
  return { ...body, max_tokens: undefined, max_completion_tokens: body.max_tokens };
}

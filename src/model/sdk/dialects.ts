import type { ModelSettings } from '../choice.js';
import type { JsonObject, ProviderData } from '../model.js';
import type { ProviderName } from '../providers.js';
import type { Tuning } from '../tuning.js';
import type { Concessions } from './concessions.js';
import { mergeFields, withExtras } from './transport.js';
import type { SdkModel } from './types.js';

/** Worked out on demand: it is a hash of a long text, and few providers take one. */
type CacheKey = () => string;

/** All that differs between providers. */
export interface Dialect {
  create(fetch: typeof globalThis.fetch, concessions: Concessions): SdkModel;
  options(cacheKey: CacheKey | undefined, concessions: Concessions): ProviderData;
  /** Marks the end of a prefix, for providers that cache only on request. */
  cacheMark?: ProviderData;
  toolOptions?: { strict: boolean };
  /** What is known beforehand not to work. */
  concessions?: Concessions;
  /** Whether it is unknown if a schema beside tools leaves room for a tool call. */
  mayBlockTools?: boolean;
}

interface Provider extends Omit<Dialect, 'options'> {
  /** The name under which the SDK reads options. */
  optionsName: string;
  options(wishes: { cacheKey?: CacheKey; effort?: Effort; mayReason: boolean }): JsonObject;
  /** Whether an option of the operator is for the SDK, and not a field of the request's body. */
  isSdkOption?: (name: string, value: unknown) => boolean;
}

type Effort = NonNullable<Tuning['reasoning']>;

/** These cache by themselves, and may reject a mark. */
const BEFORE_CACHE_MARKS = /^(?:o\d|gpt-(?:[34]|5(?:\.[0-5])?(?![.\d])))/;

// Every key and URL is passed, even when empty: the SDK looks up an undefined one in process.env.
const LOADERS: Record<ProviderName, (settings: ModelSettings) => Promise<Provider>> = {
  async anthropic({ modelId, baseUrl, apiKey }) {
    const { createAnthropic } = await import('@ai-sdk/anthropic');
    return {
      create: (fetch) =>
        createAnthropic({ baseURL: baseUrl, apiKey: apiKey ?? '', fetch })(modelId),
      optionsName: 'anthropic',
      // The default mode may force a call to a JSON tool, which newer models reject.
      options: ({ effort }) => ({
        structuredOutputMode: 'outputFormat',
        toolStreaming: false,
        effort,
      }),
      isSdkOption: (name, value) =>
        ['effort', 'fallbacks', 'speed'].includes(name) || isCamelCase(name, value),
      cacheMark: { anthropic: { cacheControl: { type: 'ephemeral' } } },
    };
  },

  async openai({ modelId, baseUrl, apiKey }) {
    const { createOpenAI } = await import('@ai-sdk/openai');
    return {
      ...responsesApi('openai', modelId),
      create: (fetch) => createOpenAI({ baseURL: baseUrl, apiKey: apiKey ?? '', fetch })(modelId),
    };
  },

  async azure({ modelId, baseUrl, apiKey }) {
    const { createAzure } = await import('@ai-sdk/azure');
    return {
      ...responsesApi('azure', modelId),
      create: (fetch) => createAzure({ baseURL: baseUrl, apiKey: apiKey ?? '', fetch })(modelId),
    };
  },

  async google({ modelId, baseUrl, apiKey }) {
    const { createGoogleGenerativeAI } = await import('@ai-sdk/google');
    return {
      create: (fetch) =>
        createGoogleGenerativeAI({ baseURL: baseUrl, apiKey: apiKey ?? '', fetch })(modelId),
      optionsName: 'google',
      options: ({ effort }) => ({ thinkingConfig: effort && { thinkingLevel: effort } }),
      isSdkOption: (name, value) => name !== 'generationConfig' && isCamelCase(name, value),
    };
  },

  async bedrock({ modelId, baseUrl, apiKey, aws }) {
    const { createAmazonBedrock } = await import('@ai-sdk/amazon-bedrock');
    return {
      create: (fetch) =>
        createAmazonBedrock({ baseURL: baseUrl, apiKey: apiKey ?? '', ...aws, fetch })(modelId),
      optionsName: 'bedrock',
      options: ({ effort }) => ({
        structuredOutputMode: 'outputFormat',
        reasoningConfig: effort && { maxReasoningEffort: effort },
      }),
      // The body is signed, so only the SDK may add to it. It passes on what it does not know.
      isSdkOption: () => true,
      cacheMark: { bedrock: { cachePoint: { type: 'default' } } },
      concessions: {
        // For other families the SDK's only structured output is a forced tool call.
        schemaInPrompt: !modelId.includes('anthropic'),
        noCacheMarks: !/anthropic|amazon\.nova|application-inference-profile/.test(modelId),
      },
    };
  },

  async 'openai-compatible'({ modelId, baseUrl, apiKey }) {
    const { createOpenAICompatible } = await import('@ai-sdk/openai-compatible');
    // Under any other name, thought signatures are read from one key and stored under another.
    const name = 'google';
    return {
      create: (fetch, concessions) =>
        createOpenAICompatible({
          name,
          baseURL: baseUrl,
          apiKey: apiKey ?? '',
          fetch,
          supportsStructuredOutputs: true,
          includeUsage: !concessions.noStreamUsage,
          ...(concessions.renamedOutputCap && { transformRequestBody: renameOutputCap }),
        })(modelId),
      optionsName: name,
      options: ({ effort }) => ({ reasoningEffort: effort }),
      mayBlockTools: true,
    };
  },
};

function responsesApi(name: 'openai' | 'azure', modelId: string): Omit<Provider, 'create'> {
  return {
    optionsName: name,
    options: ({ cacheKey, effort, mayReason }) => ({
      store: false,
      promptCacheKey: cacheKey?.(),
      reasoningEffort: effort,
      // The SDK judges by the model's name, and a deployment may be called anything.
      forceReasoning: effort !== undefined || (name === 'azure' && mayReason) ? true : undefined,
    }),
    cacheMark: { [name]: { promptCacheBreakpoint: { mode: 'explicit' } } },
    toolOptions: { strict: false },
    concessions: { noCacheMarks: BEFORE_CACHE_MARKS.test(modelId) },
  };
}

export async function loadDialect(settings: ModelSettings): Promise<Dialect> {
  const provider = await LOADERS[settings.provider](settings);
  const { optionsName, isSdkOption = isCamelCase } = provider;
  const given = Object.entries(settings.options);
  const forSdk = Object.fromEntries(given.filter((entry) => isSdkOption(...entry)));
  const forBody = Object.fromEntries(given.filter((entry) => !isSdkOption(...entry)));
  let last: { fetch: unknown; key: string; model: SdkModel } | undefined;
  return {
    ...provider,
    // A new SDK model builds its schemas anew, which costs as much as the rest of a call.
    create(fetch, concessions) {
      const key = JSON.stringify(concessions);
      if (last?.fetch !== fetch || last.key !== key) {
        const through = withExtras(fetch, settings.headers, forBody);
        last = { fetch, key, model: provider.create(through, concessions) };
      }
      return last.model;
    },
    options(cacheKey, { noReasoning = false }) {
      const effort = noReasoning ? undefined : (settings.reasoning ?? undefined);
      const own = provider.options({ cacheKey, effort, mayReason: !noReasoning });
      return { [optionsName]: mergeFields(own, forSdk) };
    },
  };
}

/** The SDK spells its options `serviceTier`, where the APIs spell their fields `service_tier`. */
function isCamelCase(name: string, value: unknown): boolean {
  const names = JSON.stringify({ [name]: value });
  return !name.includes('_') && /"[a-z]+[A-Z]\w*":/.test(names) && !/"\w+_\w+":/.test(names);
}

function renameOutputCap(body: Record<string, unknown>): Record<string, unknown> {
  return { ...body, max_tokens: undefined, max_completion_tokens: body.max_tokens };
}

import type { LanguageModel } from 'ai';

/**
 * Providers are called through this interface and not through `streamText`, whose retries,
 * tool loop and console warnings would all have to be switched off.
 */
export type SdkModel = Extract<LanguageModel, { specificationVersion: 'v3' }>;

export type SdkCall = Parameters<SdkModel['doStream']>[0];
export type SdkMessage = SdkCall['prompt'][number];
export type SdkResult = Awaited<ReturnType<SdkModel['doGenerate']>>;
export type SdkStream = Awaited<ReturnType<SdkModel['doStream']>>['stream'];
export type SdkStreamPart = SdkStream extends ReadableStream<infer Part> ? Part : never;

import type { Failure } from './question.js';
import type { ModelRole, TokenCounts } from './usage.js';

export type Json = null | boolean | number | string | Json[] | JsonObject;

export interface JsonObject {
  [key: string]: Json | undefined;
}

/** What a provider wants back unchanged with a part, such as the signature of its thinking. */
export type ProviderData = Record<string, JsonObject>;

export interface TextPart {
  type: 'text' | 'reasoning';
  text: string;
  providerData?: ProviderData;
}

export interface ToolCall {
  type: 'tool-call';
  id: string;
  name: string;
  /** JSON as the model wrote it, so possibly malformed. */
  input: string;
  providerData?: ProviderData;
}

export type ReplyPart = TextPart | ToolCall;

export interface ToolResult {
  id: string;
  name: string;
  text: string;
}

export type Turn =
  | { role: 'assistant'; parts: ReplyPart[] }
  | { role: 'tool'; results: ToolResult[] }
  | { role: 'user'; text: string };

/** The part of a request that providers cache. */
export interface Prefix {
  system: string;
  tools: { name: string; description: string; schema: JsonObject }[];
  format: { name: string; schema: JsonObject };
  shared: string;
}

/** Plain JSON, like the reply, so that a request can be hashed and its reply stored. */
export interface ModelRequest extends Prefix {
  task: string;
  /** What followed the task: tool steps, and the request for a repair. */
  turns: Turn[];
  maxOutputTokens: number;
}

export interface ModelReply {
  parts: ReplyPart[];
  finish: 'complete' | 'cut-off' | 'refused';
  /** Cut off by the endpoint's own limit or by a break, so that a higher cap would not help. */
  isAtLimit?: boolean;
  /** The provider's word for why it refused. */
  refusalCategory?: string;
  /** Null when the provider reported none. */
  usage: TokenCounts | null;
}

export interface CompletionOptions {
  signal: AbortSignal;
  /** Called at the first token, from when on the provider's cache holds the prefix. */
  onAnswering?: () => void;
  /** When the review's time ends, in epoch milliseconds. No retry is awaited that would come later. */
  deadline?: number;
  /** Told of a wait for a rate limit, which does not count as the request's own time. */
  onWaiting?: (wait: Promise<unknown>) => void;
  /** Told of requests that are billed, but whose reply is not the one returned. */
  onDiscarded?: (usage: TokenCounts) => void;
  /** Another model can answer, so a long rate limit is not waited out. */
  hasFallback?: boolean;
}

export interface Model {
  /** `provider:model`. */
  name: string;
  /** Rejects with a `ModelError`, or with anything once the signal has aborted. */
  complete(request: ModelRequest, options: CompletionOptions): Promise<ModelReply>;
  /** The names of what its endpoint has turned out to need. */
  concessions?(): string[];
}

export interface Models extends Record<ModelRole, Model> {
  /** Tried in order when a role's model is gone, is down or refuses. */
  fallbacks?: readonly Model[];
}

export class ModelError extends Error {
  override readonly name = 'ModelError';
  readonly failure: Failure;
  /** Every other request to this model would fail in the same way. */
  readonly isLasting: boolean;

  constructor(failure: Failure, isLasting = false) {
    super(failure.message);
    this.failure = failure;
    this.isLasting = isLasting;
  }
}

export function textOf(parts: readonly ReplyPart[]): string {
  return parts.map((part) => (part.type === 'text' ? part.text : '')).join('');
}

export function toolCallsOf(parts: readonly ReplyPart[]): ToolCall[] {
  return parts.filter((part) => part.type === 'tool-call');
}

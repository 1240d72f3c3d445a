import { z } from 'zod';
import type { ModelRole, Usage } from './usage.js';

/** What could be used of a reply, and what was wrong with the rest. */
export interface Reading<Value> {
  value: Value | null;
  /** Written for the model: they are sent back in the one request for a repair. */
  problems: string[];
}

export interface ReplyFormat<Value> {
  /** The schema's name on the wire. */
  name: string;
  /** What the provider is asked for. Keep to plain types, enums and `.nullable()`. */
  schema: z.ZodType;
  /** Reads parsed JSON, which may be cut off or may ignore the schema. */
  read(json: unknown): Reading<Value>;
}

/** A read-only look-up that the model may make before it answers. */
export interface Tool {
  name: string;
  description: string;
  input: z.ZodType;
  /** Receives input that `input` has accepted. */
  run(input: unknown): Promise<string>;
}

export interface Question<Value> {
  role: ModelRole;
  persona: string;
  /** With `tools`, `format` and `shared`, this is the prefix that providers cache. */
  system: string;
  shared: string;
  /** The text that differs from call to call. It is sent last. */
  task: string;
  format: ReplyFormat<Value>;
  tools?: readonly Tool[];
  /** In place of the usual limits on look-ups: requests in all, and bytes of results. */
  allowance?: { steps: number; bytes: number };
}

export interface Failure {
  kind:
    | 'refused'
    | 'unreadable'
    | 'timeout'
    | 'budget'
    | 'credentials'
    | 'no-credit'
    | 'too-large'
    | 'rejected'
    | 'unavailable'
    | 'cancelled';
  /** The cause and the remedy, for a person. It never holds a key. */
  message: string;
  /** For `too-large`: the tokens that a prompt may take, where the model's window is known. */
  promptRoom?: number;
}

export interface Answer<Value> {
  /** What was usable in the first reply and in its repair, in that order. */
  values: Value[];
  /** Null only when a reply was whole and valid. */
  failure: Failure | null;
}

export interface SessionLimits {
  /** Input and output tokens of all calls together. */
  tokens: number;
  /** The cap on one reply, thinking included. It is raised for a model that needs more. */
  replyTokens: number;
  concurrency: number;
  /** For one request, without its waits for a rate limit. */
  callSeconds: number;
  /** For the whole session. */
  totalSeconds: number;
}

/** All model calls of one review: one budget, one concurrency limit, one deadline. */
export interface ModelSession {
  /** Never rejects: whatever goes wrong is the answer's `failure`. */
  ask<Value>(question: Question<Value>): Promise<Answer<Value>>;
  usage(): Usage;
}

/** A format whose reply is of use only when it is whole. */
export function strictFormat<Schema extends z.ZodType>(
  name: string,
  schema: Schema,
  reader: z.ZodType<z.output<Schema>> = schema as z.ZodType<z.output<Schema>>,
): ReplyFormat<z.output<Schema>> {
  return {
    name,
    schema,
    read(json) {
      const result = reader.safeParse(json);
      if (result.success) return { value: result.data, problems: [] };
      return { value: null, problems: [z.prettifyError(result.error)] };
    },
  };
}

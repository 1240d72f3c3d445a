import type { IncomingHttpHeaders } from 'node:http';

/** Denser than the product's estimate, as source code is. */
export const CHARACTERS_PER_TOKEN = 3.3;

export const tokensOf = (text: string) => Math.ceil(text.length / CHARACTERS_PER_TOKEN);

export interface Block {
  text: string;
  /** Whether the request asks for everything up to here to be cached. */
  isMarked?: boolean;
}

export interface Message {
  role: 'system' | 'user' | 'assistant' | 'tool';
  blocks: Block[];
}

/** A request, whichever format carried it. */
export interface Prompt {
  messages: Message[];
  /** The tools that may be called. */
  tools: { name: string }[];
  /** The schema that the server enforces. */
  schema?: any;
  cap?: number;
}

export interface Reply {
  id: string;
  thinkingTokens: number;
  text?: string;
  lookUp?: { name: string; input: object };
  isCutOff: boolean;
}

export interface Usage {
  /** All input, cached or not. */
  input: number;
  cacheRead: number;
  cacheWritten: number;
  output: number;
}

export type StreamEvent = { type?: string } & Record<string, unknown>;

export interface Wire {
  path: string;
  /** Throws a `Rejection` where the real service answers with an error. */
  read(body: any, headers: IncomingHttpHeaders): Prompt;
  errorBody(rejection: Rejection): object;
  events(reply: Reply, usage: Usage, body: any): StreamEvent[];
  /** For a format that reports a rate limit inside a stream. */
  rateLimitEvents?(seconds: number, body: any): StreamEvent[];
  streamEnd?: string;
}

export class Rejection extends Error {
  constructor(
    message: string,
    readonly status = 400,
  ) {
    super(message);
  }
}

export function rejectIf(condition: unknown, message: string, status?: number) {
  if (condition) throw new Rejection(message, status);
}

export const unknownField = (body: object, known: string) =>
  Object.keys(body).find((field) => !known.split(' ').includes(field));

export const textOf = (messages: Message[]) =>
  messages.flatMap(({ blocks }) => blocks.map(({ text }) => text)).join('\n');

/** Tools, and for some services the schema, come first in what is counted and cached. */
export const preamble = (...definitions: unknown[]): Message => ({
  role: 'system',
  blocks: [{ text: JSON.stringify(definitions) }],
});

export const thoughtOf = (tokens: number) => ''.padEnd(tokens * CHARACTERS_PER_TOKEN, 'Hmm. ');

/** Hosted models hand their thinking over sealed, and count it as input when it comes back. */
export const seal = ({ thinkingTokens }: Reply) => `sealed-${thinkingTokens}`;

export function unseal(sealed: unknown, complaint: string) {
  const tokens = /^sealed-(\d+)$/.exec(String(sealed))?.[1];
  rejectIf(!tokens, complaint);
  return thoughtOf(Number(tokens));
}

/** A JSON schema and every schema inside it. */
export function schemasIn(schema: any): any[] {
  if (!schema) return [];
  const inside = [...Object.values(schema.properties ?? {}), schema.items, ...(schema.anyOf ?? [])];
  return [schema, ...inside.flatMap(schemasIn)];
}

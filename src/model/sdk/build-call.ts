import { createHash } from 'node:crypto';
import { isRecord } from '../../support/collections.js';
import type { ModelRequest, ReplyPart, Turn } from '../model.js';
import { parseJson } from '../../support/parse-json.js';
import { offersTools, outputCapOf, sendsSchema, type Concessions } from './concessions.js';
import type { Dialect } from './dialects.js';
import type { SdkCall, SdkMessage } from './types.js';

type AssistantPart = Extract<SdkMessage, { role: 'assistant' }>['content'][number];

/** It sets no temperature and no tool choice, because current models reject both. */
export function buildCall(
  request: ModelRequest,
  dialect: Dialect,
  concessions: Concessions,
): SdkCall {
  const hasTools = offersTools(request, concessions);
  const hasSchema = sendsSchema(request, concessions);
  const turns = hasTools ? request.turns : request.turns.map(withoutToolParts);
  const system = systemText(request, !hasSchema || concessions.schemaAlsoInPrompt === true);
  const cacheMark = concessions.noCacheMarks ? undefined : dialect.cacheMark;
  const tools = request.tools.map(({ name, description, schema }) => ({
    type: 'function' as const,
    name,
    description,
    inputSchema: schema,
    ...dialect.toolOptions,
  }));
  return {
    prompt: concessions.plainMessages
      ? plainMessages([system, request.shared, request.task], turns)
      : usualMessages({ ...request, system, turns }, cacheMark),
    maxOutputTokens: outputCapOf(request, concessions),
    providerOptions: dialect.options(
      concessions.noCacheKey ? undefined : () => cacheKeyOf(request),
      concessions,
    ),
    ...(hasSchema && { responseFormat: { type: 'json', ...request.format } }),
    ...(hasTools && { tools }),
  };
}

function cacheKeyOf({ system, tools, format, shared }: ModelRequest): string {
  const prefix = JSON.stringify([system, tools, format, shared]);
  return createHash('sha256').update(prefix).digest('hex').slice(0, 32);
}

function systemText({ system, format }: ModelRequest, showsSchema: boolean): string {
  const instruction = `Give your answer as one JSON object and nothing else. It must match this JSON Schema, named "${format.name}":`;
  return showsSchema ? `${system}\n\n${instruction}\n${JSON.stringify(format.schema)}` : system;
}

/** The cache is marked after the shared text, and where this look-up and the one before it end. */
function usualMessages(
  { system, shared, task, turns }: ModelRequest,
  cacheMark: Dialect['cacheMark'],
): SdkMessage[] {
  const parts = [
    { type: 'text' as const, text: shared, providerOptions: cacheMark },
    { type: 'text' as const, text: task },
  ];
  const marked = turns.filter(({ role }) => role === 'tool').slice(-2);
  return [
    ...(system.trim() === '' ? [] : [{ role: 'system' as const, content: system }]),
    // Anthropic and Bedrock reject a blank part.
    { role: 'user', content: parts.filter((part) => part.text.trim() !== '') },
    ...turns.map((turn) =>
      toSdkMessage(turn, marked.some((each) => each === turn) ? cacheMark : undefined),
    ),
  ];
}

function plainMessages(opening: string[], turns: Turn[]): SdkMessage[] {
  const plain: Turn[] = [{ role: 'user', text: opening.filter(Boolean).join('\n\n') }];
  for (const turn of turns) {
    const last = plain.at(-1);
    if (turn.role === 'assistant') {
      plain.push({ ...turn, parts: turn.parts.filter(({ type }) => type !== 'reasoning') });
    } else if (turn.role === 'user' && last !== undefined && last.role !== 'assistant') {
      plain[plain.length - 1] = followedBy(last, turn.text);
    } else {
      plain.push(turn);
    }
  }
  return plain.map((turn) => toSdkMessage(turn));
}

function followedBy(turn: Exclude<Turn, { role: 'assistant' }>, text: string): Turn {
  if (turn.role === 'user') return { role: 'user', text: `${turn.text}\n\n${text}` };
  const results = turn.results.map((result) =>
    result === turn.results.at(-1) ? { ...result, text: `${result.text}\n\n${text}` } : result,
  );
  return { role: 'tool', results };
}

/** Providers reject tool calls in a request that defines no tools, so these are retold as text. */
function withoutToolParts(turn: Turn): Turn {
  if (turn.role === 'user') return turn;
  if (turn.role === 'tool') {
    const results = turn.results.map(({ name, text }) => `Result of ${name}:\n${text}`);
    return { role: 'user', text: results.join('\n\n') };
  }
  const lines = turn.parts
    .filter((part) => part.type !== 'reasoning')
    .map((part) =>
      part.type === 'tool-call' ? `Looked up: ${part.name} ${part.input}` : part.text,
    );
  return { role: 'assistant', parts: [{ type: 'text', text: lines.join('\n') }] };
}

function toSdkMessage(turn: Turn, cacheMark?: Dialect['cacheMark']): SdkMessage {
  switch (turn.role) {
    case 'user':
      return { role: 'user', content: [{ type: 'text', text: turn.text }] };
    case 'assistant': {
      const parts = turn.parts.filter((part) => part.type !== 'text' || part.text.trim() !== '');
      return { role: 'assistant', content: parts.map(toSdkPart) };
    }
    case 'tool':
      return {
        role: 'tool',
        content: turn.results.map(({ id, name, text }, index) => ({
          type: 'tool-result',
          toolCallId: id,
          toolName: name,
          output: { type: 'text', value: text },
          providerOptions: index === turn.results.length - 1 ? cacheMark : undefined,
        })),
      };
  }
}

function toSdkPart(part: ReplyPart): AssistantPart {
  const providerOptions = part.providerData;
  if (part.type !== 'tool-call') return { type: part.type, text: part.text, providerOptions };
  const parsed = parseJson(part.input);
  // Malformed input has been answered with a tool result, but only an object may be sent back.
  const input = isRecord(parsed) ? parsed : {};
  return { type: 'tool-call', toolCallId: part.id, toolName: part.name, input, providerOptions };
}

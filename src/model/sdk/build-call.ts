import { createHash } from 'node:crypto';
import type { ModelRequest, ReplyPart, Turn } from '../model.js';
import { parseJson } from '../parse-json.js';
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
  const hintsCache = !concessions.noCacheHints;
  const turns = hasTools ? request.turns : request.turns.map(withoutToolParts);
  const tools = request.tools.map(({ name, description, schema }) => ({
    type: 'function' as const,
    name,
    description,
    inputSchema: schema,
    ...dialect.toolOptions,
  }));
  return {
    prompt: [
      ...systemMessages(request, hasSchema),
      firstUserMessage(request, hintsCache ? dialect.cacheMark : undefined),
      ...turns.map(toSdkMessage),
    ],
    maxOutputTokens: outputCapOf(request, concessions),
    providerOptions: dialect.options?.(hintsCache ? cacheKeyOf(request) : undefined),
    ...(hasSchema && { responseFormat: { type: 'json', ...request.format } }),
    ...(hasTools && { tools }),
  };
}

function cacheKeyOf({ system, tools, format, shared }: ModelRequest): string {
  const prefix = JSON.stringify([system, tools, format, shared]);
  return createHash('sha256').update(prefix).digest('hex').slice(0, 32);
}

function systemMessages({ system, format }: ModelRequest, hasSchema: boolean): SdkMessage[] {
  const instruction = `Give your answer as one JSON object and nothing else. It must match this JSON Schema, named "${format.name}":`;
  const content = hasSchema
    ? system
    : `${system}\n\n${instruction}\n${JSON.stringify(format.schema)}`;
  return content.trim() === '' ? [] : [{ role: 'system', content }];
}

function firstUserMessage(
  { shared, task }: ModelRequest,
  cacheMark: Dialect['cacheMark'],
): SdkMessage {
  const parts = [
    { type: 'text' as const, text: shared, providerOptions: cacheMark },
    { type: 'text' as const, text: task },
  ];
  // Anthropic and Bedrock reject a blank part.
  return { role: 'user', content: parts.filter((part) => part.text.trim() !== '') };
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

function toSdkMessage(turn: Turn): SdkMessage {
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
        content: turn.results.map(({ id, name, text }) => ({
          type: 'tool-result',
          toolCallId: id,
          toolName: name,
          output: { type: 'text', value: text },
        })),
      };
  }
}

function toSdkPart(part: ReplyPart): AssistantPart {
  const providerOptions = part.providerData;
  if (part.type !== 'tool-call') return { type: part.type, text: part.text, providerOptions };
  const parsed = parseJson(part.input);
  // Malformed input has been answered with a tool result, but only an object may be sent back.
  const input =
    typeof parsed === 'object' && parsed !== null && !Array.isArray(parsed) ? parsed : {};
  return { type: 'tool-call', toolCallId: part.id, toolName: part.name, input, providerOptions };
}

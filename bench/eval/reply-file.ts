import { z } from 'zod';
import { ModelError, type ModelReply, type ModelRequest } from '../../src/model/model.js';
import type { Failure } from '../../src/model/question.js';

const usage = z.object({
  inputTokens: z.number(),
  cachedInputTokens: z.number(),
  outputTokens: z.number(),
});
const part = z.union([
  z.looseObject({ type: z.enum(['text', 'reasoning']), text: z.string() }),
  z.looseObject({
    type: z.literal('tool-call'),
    id: z.string(),
    name: z.string(),
    input: z.string(),
  }),
]);
const toolCall = z.object({ name: z.string(), input: z.record(z.string(), z.json()).default({}) });

const replyFile = z.union([
  z.strictObject({ answer: z.record(z.string(), z.json()) }),
  z.strictObject({ toolCalls: z.array(toolCall).min(1) }),
  z.strictObject({
    parts: z.array(part),
    finish: z.enum(['complete', 'cut-off', 'refused']),
    usage: usage.nullable(),
  }),
  z.strictObject({
    failure: z.object({ kind: z.string(), message: z.string() }),
    isLasting: z.boolean(),
  }),
]);

export const REPLY_FORMS = `{"answer": {...}} or {"toolCalls": [{"name": "...", "input": {...}}]}`;

/** The reply or the recorded failure in a file's text. Throws if it holds neither. */
export function parseReply(text: string, request: ModelRequest): ModelReply | ModelError {
  const { data } = replyFile.safeParse(JSON.parse(text));
  if (data === undefined) throw new Error(`it is not ${REPLY_FORMS}`);
  if ('failure' in data) return new ModelError(data.failure as Failure, data.isLasting);
  if ('parts' in data) return data;
  if ('answer' in data) return written([{ type: 'text', text: JSON.stringify(data.answer) }]);
  return written(
    data.toolCalls.map(({ name, input }, index) => ({
      type: 'tool-call',
      // The id is part of the next request, whose hash must be the same in every run.
      id: `call_${request.turns.length}_${index}`,
      name,
      input: JSON.stringify(input),
    })),
  );
}

function written(parts: ModelReply['parts']): ModelReply {
  return { parts, finish: 'complete', usage: null };
}

import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Model, ModelReply, ModelRequest } from '../../model/model.js';
import type { Checkpoints } from './checkpoints.js';

/** Left out of the hash, or a retry just after midnight would pay for everything again. */
const DATE = /Today is \d{4}-\d\d-\d\d\./;

const providerData = z.record(z.string(), z.record(z.string(), z.json())).optional();
const reply: z.ZodType<ModelReply> = z.object({
  parts: z.array(
    z.union([
      z.object({ type: z.enum(['text', 'reasoning']), text: z.string(), providerData }),
      z.object({
        type: z.literal('tool-call'),
        id: z.string(),
        name: z.string(),
        input: z.string(),
        providerData,
      }),
    ]),
  ),
  finish: z.enum(['complete', 'cut-off', 'refused']),
  isAtLimit: z.boolean().optional(),
  refusalCategory: z.string().optional(),
  usage: z
    .object({
      inputTokens: z.number(),
      cachedInputTokens: z.number(),
      cacheWriteTokens: z.number().optional(),
      outputTokens: z.number(),
    })
    .nullable(),
});

/** A model that is asked each request once, however often the job is attempted. */
export function checkpointedModel(model: Model, checkpoints: Checkpoints): Model {
  return {
    name: model.name,
    async complete(request, options) {
      const name = hashOf(model.name, request);
      const earlier = await checkpoints.read(name, reply);
      if (earlier !== undefined) return earlier;
      const fresh = await model.complete(request, options);
      await checkpoints.write(name, fresh);
      return fresh;
    },
  };
}

function hashOf(modelName: string, request: ModelRequest): string {
  const text = JSON.stringify([modelName, request]).replace(DATE, '');
  return createHash('sha256').update(text).digest('hex');
}

import { z } from 'zod';
import { isRecord } from '../support/collections.js';
import type { Json, JsonObject, Prefix } from './model.js';
import type { Question } from './question.js';

/** Every call of a review names the same few schemas. */
const converted = new WeakMap<z.ZodType, JsonObject>();

/** The part of a question that providers cache, as it is sent. */
export function prefixOf({ system, tools = [], format, shared }: Question<unknown>): Prefix {
  return {
    system,
    tools: tools.map(({ name, description, input }) => ({
      name,
      description,
      schema: inputSchemaOf(input),
    })),
    format: { name: format.name, schema: replySchemaOf(format.schema) },
    shared,
  };
}

/** A reply's schema. Strict modes want every field required. */
export function replySchemaOf(schema: z.ZodType): JsonObject {
  return restrict(toJsonSchema(schema), true);
}

export function inputSchemaOf(schema: z.ZodType): JsonObject {
  return restrict(toJsonSchema(schema), false);
}

function toJsonSchema(schema: z.ZodType): JsonObject {
  const options = { io: 'input', reused: 'inline', cycles: 'throw' } as const;
  const json = converted.get(schema) ?? (z.toJSONSchema(schema, options) as JsonObject);
  converted.set(schema, json);
  return json;
}

/** Keeps the keywords that every provider accepts. Bounds and patterns are checked on reading. */
function restrict(node: JsonObject, requiresAll: boolean): JsonObject {
  const { type, description, properties, items } = node;
  const restrictChild = (child: Json | undefined): JsonObject =>
    restrict(isRecord(child) ? child : {}, requiresAll);
  const choices = node.const === undefined ? node.enum : [node.const];
  const alternatives = node.anyOf ?? node.oneOf;
  return {
    ...(type !== undefined && { type }),
    ...(description !== undefined && { description }),
    ...(choices !== undefined && { enum: choices }),
    ...(Array.isArray(alternatives) && { anyOf: alternatives.map(restrictChild) }),
    ...(items !== undefined && { items: restrictChild(items) }),
    ...(isRecord(properties) && {
      properties: Object.fromEntries(
        Object.entries(properties).map(([name, child]) => [name, restrictChild(child)]),
      ),
      required: requiresAll ? Object.keys(properties) : (node.required ?? []),
      additionalProperties: false,
    }),
  };
}

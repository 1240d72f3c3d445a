import {
  preamble,
  rejectIf,
  schemasIn,
  seal,
  unknownField,
  unseal,
  type Block,
  type Message,
  type Reply,
  type Wire,
} from './wire.js';

const FIELDS =
  'model max_tokens messages system tools tool_choice stream thinking output_config metadata stop_sequences temperature cache_control fallbacks';
const BOUNDS = ['minimum', 'maximum', 'multipleOf', 'minLength', 'maxLength', 'maxItems'];
const ERROR_TYPES: Record<number, string> = {
  401: 'authentication_error',
  404: 'not_found_error',
  429: 'rate_limit_error',
};

const partsOf = (content: any): any[] =>
  typeof content === 'string' ? [{ type: 'text', text: content }] : (content ?? []);

function checkFields(body: any) {
  const extra = unknownField(body, FIELDS);
  rejectIf(!/^claude-\w+-5-5$/.test(body.model), `model: ${body.model}`, 404);
  rejectIf(extra, `${extra}: Extra inputs are not permitted`);
  rejectIf(!body.max_tokens, 'max_tokens: Field required');
  rejectIf(
    body.max_tokens > 128_000,
    `max_tokens: ${body.max_tokens} > 128000, which is the maximum allowed number of output tokens for ${body.model}`,
  );
  rejectIf((body.temperature ?? 1) !== 1, '`temperature` is deprecated for this model.');
  rejectIf(
    body.thinking?.budget_tokens,
    '"thinking.type.enabled" is not supported for this model.',
  );
  rejectIf(
    ['tool', 'any'].includes(body.tool_choice?.type),
    'tool_choice: type "tool" and "any" are not supported for this model.',
  );
}

function checkSchema(schema: any) {
  const all = schemasIn(schema);
  const bound = BOUNDS.find((keyword) => all.some((each) => keyword in each));
  rejectIf(bound, `output_config.format.schema: property '${bound}' is not supported`);
  rejectIf(
    all.some((each) => each.type === 'object' && each.additionalProperties !== false),
    "output_config.format.schema: For 'object' type, 'additionalProperties' must be explicitly set to false",
  );
  rejectIf(
    all.filter((each) => each.anyOf || Array.isArray(each.type)).length > 16,
    'Schemas contains too many parameters with union types (limit: 16).',
  );
}

function checkTurns(messages: any[]) {
  rejectIf(messages.at(-1)?.role !== 'user', 'The conversation must end with a user message.');
  for (const [index, { content }] of messages.entries()) {
    const answered = partsOf(messages[index + 1]?.content).map((part) => part.tool_use_id);
    rejectIf(content.length === 0, `messages.${index}: all messages must have non-empty content`);
    rejectIf(
      partsOf(content).some((part) => part.type === 'tool_use' && !answered.includes(part.id)),
      `messages.${index}: \`tool_use\` ids were found without \`tool_result\` blocks immediately after`,
    );
  }
}

function blockOf(part: any): Block {
  const isMarked = Boolean(part.cache_control);
  if (part.type === 'thinking') {
    rejectIf(isMarked, 'thinking.cache_control: Extra inputs are not permitted');
    return { text: unseal(part.signature, 'Invalid `signature` in `thinking` block') };
  }
  rejectIf(part.text?.trim() === '', 'text content blocks must contain non-whitespace text');
  const result = partsOf(part.content).map(({ text }) => text);
  return { text: part.text ?? JSON.stringify(part.input) ?? result.join('\n'), isMarked };
}

function messageOf({ role, content }: any): Message[] {
  return partsOf(content).map((part) => ({
    role: part.type === 'tool_result' ? 'tool' : role,
    blocks: [blockOf(part)],
  }));
}

/** Each block of a reply, as it starts and as it is filled. */
function contentOf(reply: Reply): [object, object][] {
  const { id, text, lookUp } = reply;
  const blocks: [object, object][] = [
    [
      { type: 'thinking', thinking: '' },
      { type: 'signature_delta', signature: seal(reply) },
    ],
  ];
  if (text) {
    blocks.push([
      { type: 'text', text: '' },
      { type: 'text_delta', text },
    ]);
  }
  if (lookUp) {
    blocks.push([
      { type: 'tool_use', id: `toolu_${id}`, name: lookUp.name, input: {} },
      { type: 'input_json_delta', partial_json: JSON.stringify(lookUp.input) },
    ]);
  }
  return blocks;
}

/** The Messages API. */
export const anthropic: Wire = {
  path: '/v1/messages',

  read(body, headers) {
    rejectIf(!headers['x-api-key'], 'x-api-key header is required', 401);
    rejectIf(!headers['anthropic-version'], 'anthropic-version: header is required');
    const schema = body.output_config?.format?.schema;
    checkFields(body);
    checkSchema(schema);
    checkTurns(body.messages);
    const turns = [{ role: 'system', content: body.system }, ...body.messages].flatMap(messageOf);
    if (body.cache_control) turns.at(-1)!.blocks[0].isMarked = true;
    const marks = turns.filter(({ blocks }) => blocks[0].isMarked).length;
    rejectIf(
      marks > 4,
      `A maximum of 4 blocks with cache_control may be provided. Found ${marks}.`,
    );
    return {
      messages: [preamble(body.tools, schema), ...turns],
      tools: body.tool_choice?.type === 'none' ? [] : (body.tools ?? []),
      schema,
      cap: body.max_tokens,
    };
  },

  errorBody: ({ status, message }) => ({
    type: 'error',
    error: { type: ERROR_TYPES[status] ?? 'invalid_request_error', message },
  }),

  events(reply, { input, cacheRead, cacheWritten, output }, { model }) {
    const usage = {
      input_tokens: input - cacheRead - cacheWritten,
      cache_read_input_tokens: cacheRead,
      cache_creation_input_tokens: cacheWritten,
      output_tokens: 1,
    };
    const stop = reply.isCutOff ? 'max_tokens' : reply.lookUp ? 'tool_use' : 'end_turn';
    const message = { id: `msg_${reply.id}`, role: 'assistant', model, content: [], usage };
    return [
      { type: 'message_start', message },
      ...contentOf(reply).flatMap(([content_block, delta], index) => [
        { type: 'content_block_start', index, content_block },
        { type: 'content_block_delta', index, delta },
        { type: 'content_block_stop', index },
      ]),
      { type: 'message_delta', delta: { stop_reason: stop }, usage: { output_tokens: output } },
      { type: 'message_stop' },
    ];
  },
};

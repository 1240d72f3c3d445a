import {
  preamble,
  rejectIf,
  schemasIn,
  seal,
  unknownField,
  unseal,
  type Message,
  type Reply,
  type Wire,
} from './wire.js';

const FIELDS =
  'model input instructions max_output_tokens tools tool_choice parallel_tool_calls text reasoning include store stream metadata service_tier truncation prompt_cache_key prompt_cache_options';
const ERROR_CODES: Record<number, string> = { 401: 'invalid_api_key', 404: 'model_not_found' };

function checkStrictSchema({ name, schema }: any) {
  const invalid = `Invalid schema for response_format '${name}':`;
  rejectIf(schema.type !== 'object', `${invalid} schema must be of 'type: "object"'.`);
  for (const each of schemasIn(schema).filter(({ type }) => type === 'object')) {
    rejectIf(
      each.additionalProperties !== false,
      `${invalid} 'additionalProperties' must be false.`,
    );
    rejectIf(
      Object.keys(each.properties).some((key) => !each.required?.includes(key)),
      `${invalid} 'required' must include every key in properties.`,
    );
  }
}

function checkItems(items: any[]) {
  const answered = items.filter(({ output }) => output !== undefined).map((item) => item.call_id);
  for (const { type, id, call_id } of items) {
    rejectIf(type === 'item_reference', `Item with id '${id}' not found.`, 404);
    rejectIf(
      type === 'function_call' && !answered.includes(call_id),
      `No tool output found for function call ${call_id}.`,
    );
  }
}

function messageOf(item: any): Message {
  if (item.type === 'reasoning') {
    const text = unseal(item.encrypted_content, 'The encrypted content could not be verified.');
    return { role: 'assistant', blocks: [{ text }] };
  }
  const content = item.content ?? item.output ?? item.arguments;
  const parts: any[] = typeof content === 'string' ? [{ text: content }] : content;
  const role = item.role ?? (item.type === 'function_call' ? 'assistant' : 'tool');
  return {
    role: role === 'developer' ? 'system' : role,
    blocks: parts.map((part) => ({
      text: part.text,
      isMarked: Boolean(part.prompt_cache_breakpoint),
    })),
  };
}

function itemsOf(reply: Reply, body: any): any[] {
  const { id, text, lookUp } = reply;
  const isSealed = body.include?.includes('reasoning.encrypted_content');
  return [
    { type: 'reasoning', id: `rs_${id}`, encrypted_content: isSealed ? seal(reply) : null },
    text && { type: 'message', id: `msg_${id}`, phase: 'final_answer' },
    lookUp && {
      type: 'function_call',
      id: `fc_${id}`,
      call_id: `call_${id}`,
      name: lookUp.name,
      arguments: JSON.stringify(lookUp.input),
      status: 'completed',
    },
  ].filter(Boolean);
}

const created = ({ model }: any) => ({
  type: 'response.created',
  response: { id: 'resp_1', created_at: 0, model },
});

/** OpenAI's Responses API, as it is from GPT-5.6 on. */
export const responses: Wire = {
  path: '/v1/responses',

  read(body, headers) {
    const extra = unknownField(body, FIELDS);
    const format = body.text?.format;
    rejectIf(!headers.authorization, 'Missing bearer authentication in header', 401);
    rejectIf(!/^gpt-(5\.6|6)/.test(body.model), `The model ${body.model} does not exist.`, 404);
    rejectIf(extra, `Unsupported parameter: '${extra}' is not supported with this model.`);
    if (format?.strict) checkStrictSchema(format);
    checkItems(body.input);
    const messages = [preamble(body.tools, format), ...body.input.map(messageOf)];
    if (body.prompt_cache_options?.mode !== 'explicit') {
      messages.at(-1).blocks.at(-1).isMarked = true;
    }
    return {
      messages,
      tools: body.tool_choice === 'none' ? [] : (body.tools ?? []),
      schema: format?.schema,
      cap: body.max_output_tokens,
    };
  },

  errorBody: ({ status, message }) => ({
    error: { message, type: 'invalid_request_error', code: ERROR_CODES[status] ?? null },
  }),

  events(reply, { input, cacheRead, cacheWritten, output }, body) {
    const usage = {
      input_tokens: input,
      input_tokens_details: { cached_tokens: cacheRead, cache_write_tokens: cacheWritten },
      output_tokens: output,
      output_tokens_details: { reasoning_tokens: reply.thinkingTokens },
    };
    const incomplete_details = reply.isCutOff ? { reason: 'max_output_tokens' } : null;
    return [
      created(body),
      ...itemsOf(reply, body).flatMap((item, output_index) => [
        { type: 'response.output_item.added', output_index, item },
        ...(item.type === 'message'
          ? [{ type: 'response.output_text.delta', item_id: item.id, delta: reply.text }]
          : []),
        { type: 'response.output_item.done', output_index, item },
      ]),
      {
        type: reply.isCutOff ? 'response.incomplete' : 'response.completed',
        response: { incomplete_details, usage },
      },
    ];
  },

  rateLimitEvents(seconds, body) {
    const message = `Rate limit reached for ${body.model} on tokens per min (TPM): Limit 500000, Used 487210, Requested 31544. Please try again in ${seconds.toFixed(3)}s.`;
    const error = { code: 'rate_limit_exceeded', message };
    return [created(body), { type: 'response.failed', sequence_number: 1, response: { error } }];
  },
};

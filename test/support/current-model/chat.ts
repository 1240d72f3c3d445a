import { preamble, rejectIf, thoughtOf, type Message, type Wire } from './wire.js';

function messageOf({ role, content, reasoning_content, tool_calls }: any): Message {
  const texts = [
    reasoning_content,
    ...(Array.isArray(content) ? content.map((part) => part.text) : [content]),
    tool_calls && JSON.stringify(tool_calls),
  ];
  return { role, blocks: texts.filter(Boolean).map((text) => ({ text })) };
}

/** Chat completions, as gateways and local servers speak them. */
export const chat: Wire = {
  path: '/v1/chat/completions',
  streamEnd: 'data: [DONE]\n\n',

  read(body) {
    const answered = body.messages.map((message: any) => message.tool_call_id);
    const calls = body.messages.flatMap((message: any) => message.tool_calls ?? []);
    rejectIf(
      calls.some(({ id }: any) => !answered.includes(id)),
      "An assistant message with 'tool_calls' must be followed by tool messages.",
    );
    const tools = body.tool_choice === 'none' ? [] : (body.tools ?? []);
    return {
      // The schema becomes a grammar, which takes no room in the prompt.
      messages: [preamble(body.tools), ...body.messages.map(messageOf)],
      tools: tools.map((tool: any) => tool.function),
      schema: body.response_format?.json_schema?.schema,
      cap: body.max_completion_tokens ?? body.max_tokens,
    };
  },

  errorBody: ({ status, message }) => ({ error: { message, code: status } }),

  events({ id, thinkingTokens, text, lookUp, isCutOff }, { input, cacheRead, output }, body) {
    const envelope = { id, object: 'chat.completion.chunk', created: 0, model: body.model };
    const chunk = (delta: object, finish_reason: string | null = null) => ({
      ...envelope,
      choices: [{ index: 0, delta, finish_reason }],
    });
    const call = lookUp && {
      index: 0,
      id: `call_${id}`,
      type: 'function',
      function: { name: lookUp.name, arguments: JSON.stringify(lookUp.input) },
    };
    const usage = {
      prompt_tokens: input,
      prompt_tokens_details: { cached_tokens: cacheRead },
      completion_tokens: output,
      total_tokens: input + output,
    };
    return [
      chunk({ role: 'assistant', reasoning_content: thoughtOf(thinkingTokens) }),
      chunk(call ? { tool_calls: [call] } : { content: text ?? '' }),
      chunk({}, isCutOff ? 'length' : call ? 'tool_calls' : 'stop'),
      ...(body.stream_options?.include_usage ? [{ ...envelope, choices: [], usage }] : []),
    ];
  },
};

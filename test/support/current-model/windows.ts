import {
  CHARACTERS_PER_TOKEN,
  rejectIf,
  textOf,
  tokensOf,
  type Message,
  type Prompt,
} from './wire.js';

/** What of a prompt reaches the model. */
export type Window = (prompt: Prompt) => Prompt;

const sizeOf = (messages: Message[]) => tokensOf(textOf(messages));

/** A hosted model, which rejects only a prompt that is too long by itself. */
export const limitsPrompt =
  (limit: number, complain: (tokens: number) => string): Window =>
  (prompt) => {
    const tokens = sizeOf(prompt.messages);
    rejectIf(tokens > limit, complain(tokens));
    return prompt;
  };

/** As vLLM does: the prompt and the output cap must fit together. */
export const limitsPromptAndCap =
  (limit: number): Window =>
  (prompt) => {
    const tokens = sizeOf(prompt.messages);
    const maximum = `This model's maximum context length is ${limit} tokens`;
    const { cap = limit - tokens } = prompt;
    rejectIf(
      tokens >= limit,
      `${maximum}. However, your request has ${tokens} input tokens. Please reduce the length of the input messages.`,
    );
    rejectIf(
      tokens + cap > limit,
      `'max_tokens' or 'max_completion_tokens' is too large: ${cap}. ${maximum} and your request has ${tokens} input tokens (${cap} > ${limit} - ${tokens}).`,
    );
    return { ...prompt, cap };
  };

/**
 * As Ollama does, without a word: it drops the oldest messages but for the system's, and if the
 * last one is still too long, it keeps half a window from the end.
 */
export const cutsPrompt =
  (limit: number): Window =>
  (prompt) => {
    const system = prompt.messages.filter(({ role }) => role === 'system');
    const turns = prompt.messages.filter(({ role }) => role !== 'system');
    while (turns.length > 1 && sizeOf([...system, ...turns]) > limit) turns.shift();
    const messages = [...system, ...turns];
    if (sizeOf(messages) <= limit) return { ...prompt, messages };
    const text = textOf(messages).slice(-Math.floor((limit / 2 + 2) * CHARACTERS_PER_TOKEN));
    return { ...prompt, messages: [{ role: 'user', blocks: [{ text }] }] };
  };

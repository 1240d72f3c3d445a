import { EXAMPLE_MODELS } from '../../../src/model/examples.js';
import { anthropic } from './anthropic.js';
import type { Caching } from './cache.js';
import { chat } from './chat.js';
import { responses } from './responses.js';
import { cutsPrompt, limitsPrompt, limitsPromptAndCap, type Window } from './windows.js';
import type { Wire } from './wire.js';

export interface Service {
  wire: Wire;
  model: string;
  keyVariable: string;
  window: Window;
  caching: Caching;
  /** Before every reply, a look-up too. */
  thinkingTokens: number;
  /** A local server has no rate limit, and its schema's grammar leaves no way to call a tool. */
  isLocal?: boolean;
}

const local = {
  wire: chat,
  model: 'openai-compatible:small',
  keyVariable: 'OPENAI_COMPATIBLE_API_KEY',
  caching: { isAutomatic: true, leastTokens: 0 },
  thinkingTokens: 300,
  isLocal: true,
};

export const SERVICES = {
  anthropic: {
    wire: anthropic,
    model: EXAMPLE_MODELS.anthropic,
    keyVariable: 'ANTHROPIC_API_KEY',
    window: limitsPrompt(200_000, (size) => `prompt is too long: ${size} tokens > 200000 maximum`),
    caching: { isAutomatic: false, leastTokens: 512 },
    thinkingTokens: 15_000,
  },
  openai: {
    wire: responses,
    model: EXAMPLE_MODELS.openai,
    keyVariable: 'OPENAI_API_KEY',
    window: limitsPrompt(272_000, () => 'Your input exceeds the context window of this model.'),
    caching: { isAutomatic: false, leastTokens: 1024 },
    thinkingTokens: 15_000,
  },
  compatible: {
    wire: chat,
    model: 'openai-compatible:large',
    keyVariable: 'OPENAI_COMPATIBLE_API_KEY',
    window: limitsPromptAndCap(131_072),
    caching: { isAutomatic: true, leastTokens: 1024 },
    thinkingTokens: 15_000,
  },
  'small-rejecting': { ...local, window: limitsPromptAndCap(8192) },
  'small-cutting': { ...local, window: cutsPrompt(8192) },
} satisfies Record<string, Service>;

export type ServiceName = keyof typeof SERVICES;

import { estimateTokens } from '../support/words.js';
import type { ModelRequest, ReplyPart, Turn } from './model.js';
import type { Question } from './question.js';
import type { TokenCounts } from './usage.js';
import { prefixOf } from './wire-schema.js';

export function estimateInput(request: ModelRequest): number {
  const texts = [JSON.stringify([request.tools, request.format]), ...promptTexts(request)];
  return texts.reduce((sum, text) => sum + estimateTokens(text), 0);
}

export function estimatePrefix(question: Question<unknown>): number {
  return estimateInput({ ...prefixOf(question), task: '', turns: [], maxOutputTokens: 0 });
}

/** What every server puts before the model. Not all of them show it the tools and the schema. */
export function promptTexts({ system, shared, task, turns }: ModelRequest): string[] {
  return [system, shared, task, ...turns.flatMap((turn) => textsOf(turn, false))];
}

/** Stands in for the counts that a provider did not report. */
export function estimateUsage(request: ModelRequest, parts: ReplyPart[]): TokenCounts {
  return {
    inputTokens: estimateInput(request),
    cachedInputTokens: 0,
    outputTokens: estimateTokens(textsOf({ role: 'assistant', parts }, true).join('')),
  };
}

/** Earlier thinking is sent back, but most servers neither read nor count it. */
function textsOf(turn: Turn, withThinking: boolean): string[] {
  if (turn.role === 'user') return [turn.text];
  if (turn.role === 'tool') return turn.results.map((result) => result.text);
  return turn.parts
    .filter(({ type }) => withThinking || type !== 'reasoning')
    .map((part) => (part.type === 'tool-call' ? part.name + part.input : part.text));
}

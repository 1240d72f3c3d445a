import { estimateTokens } from '../support/words.js';
import type { ModelRequest, ReplyPart, Turn } from './model.js';
import type { TokenCounts } from './usage.js';

export function estimateInput({
  system,
  tools,
  format,
  shared,
  task,
  turns,
}: ModelRequest): number {
  const texts = [system, JSON.stringify([tools, format]), shared, task, ...turns.flatMap(textsOf)];
  return texts.reduce((sum, text) => sum + estimateTokens(text), 0);
}

/** Stands in for the counts that a provider did not report. */
export function estimateUsage(request: ModelRequest, parts: ReplyPart[]): TokenCounts {
  return {
    inputTokens: estimateInput(request),
    cachedInputTokens: 0,
    outputTokens: estimateTokens(textsOf({ role: 'assistant', parts }).join('')),
  };
}

function textsOf(turn: Turn): string[] {
  if (turn.role === 'user') return [turn.text];
  if (turn.role === 'tool') return turn.results.map((result) => result.text);
  return turn.parts.map((part) => (part.type === 'tool-call' ? part.name + part.input : part.text));
}

import { estimateUsage, promptTexts } from '../../src/model/estimate.js';
import type { ModelRequest, ReplyPart } from '../../src/model/model.js';
import type { TokenCounts } from '../../src/model/usage.js';

/**
 * Counts tokens for replies that come without counts. As with a provider, the longest start that a
 * request shares with an earlier one to the same model is cached.
 */
export function openPromptCache() {
  const earlier: { model: string; input: string }[] = [];
  return {
    bill(model: string, request: ModelRequest, parts: ReplyPart[]): TokenCounts {
      const input = [JSON.stringify([request.tools, request.format]), ...promptTexts(request)].join(
        '',
      );
      const warm = earlier.filter((other) => other.model === model);
      const cached = Math.max(0, ...warm.map((other) => commonLength(input, other.input)));
      earlier.push({ model, input });
      return { ...estimateUsage(request, parts), cachedInputTokens: Math.floor(cached / 4) };
    },
  };
}

export function commonLength(first: string, second: string) {
  let [low, high] = [0, Math.min(first.length, second.length)];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (first.slice(low, middle) === second.slice(low, middle)) low = middle;
    else high = middle - 1;
  }
  return low;
}

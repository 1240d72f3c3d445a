import { estimateInput } from '../estimate.js';
import type { ModelRequest } from '../model.js';

/** Code often runs to three characters a token, where the usual estimate takes four. */
const DENSE_TEXT = 4 / 3;
const SMALLEST_WINDOW = 256;

/** How endpoints name their limit. The first that matches counts. */
const NAMED_LIMITS = [
  /(?:context.(?:length|window|size)|max.model.len|n_ctx|tokens allowed|prompt length)\D{0,16}?(?:is|of|only|[(=:]) ?\(?([\d,]{3,})/i,
  /(?: > | <= |\[1, ?)([\d,]{3,})/,
  /\blimit(?: is| of|:)? ([\d,]{3,})/i,
];

const NAMED_COUNT =
  /(\d+) (?:`?inputs?`? tokens|in the messages)|(?:request \(|request contains |too long: )(\d+)/;

export interface Window {
  /** The tokens of one request, prompt and reply together. */
  window?: number;
  /** The endpoint's tokens for each one that is estimated here. */
  density?: number;
}

/** The tokens that one request may take, prompt and reply together, where a complaint says. */
export function namedWindow(text: string): number | null {
  const digits = NAMED_LIMITS.map((pattern) => pattern.exec(text)?.[1]).find(Boolean);
  const tokens = Number(digits?.replaceAll(',', ''));
  return tokens >= SMALLEST_WINDOW ? tokens : null;
}

/** The endpoint's tokens for each estimated one, where a complaint gives its count of the prompt. */
export function namedDensity(text: string, request: ModelRequest): number | undefined {
  const counted = NAMED_COUNT.exec(text)?.slice(1).find(Boolean);
  const density = Number(counted) / estimateInput(request);
  // The next prompt may be lighter text, which must not be refused unasked.
  return density > 1 ? Math.min(density, DENSE_TEXT) : undefined;
}

/** In estimated tokens. A quarter of the window is kept for the reply, or what thinking takes. */
export function promptRoom({ window = Infinity, density = 1 }: Window): number {
  return Math.floor((window - leastReply(window)) / density);
}

export function replyRoom(request: ModelRequest, { window }: Window): number {
  if (window === undefined) return Infinity;
  return Math.max(window - Math.ceil(estimateInput(request) * DENSE_TEXT), leastReply(window));
}

function leastReply(window: number): number {
  return Math.min(Math.ceil(window / 4), 16_000);
}

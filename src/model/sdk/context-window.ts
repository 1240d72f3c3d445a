import { estimateInput } from '../estimate.js';
import { promptRoom, type ModelRequest } from '../model.js';

/** Code often runs to three characters a token, where the usual estimate takes four. */
const DENSE_TEXT = 4 / 3;
const SMALLEST_WINDOW = 256;

/** How endpoints name their limit. The first that matches counts. */
const NAMED_LIMITS = [
  /(?:context.(?:length|window|size)|max.model.len|n_ctx|tokens allowed)\D{0,16}?(?:is|of|only|[(=:]) ?\(?([\d,]{3,})/i,
  /(?:>|<=) ?([\d,]{3,})/,
  /\blimit(?: is| of|:)? ([\d,]{3,})/i,
];

/** The tokens that one request may take, prompt and reply together, where a complaint says. */
export function namedWindow(text: string): number | null {
  const digits = NAMED_LIMITS.map((pattern) => pattern.exec(text)?.[1]).find(Boolean);
  const tokens = Number(digits?.replaceAll(',', ''));
  return tokens >= SMALLEST_WINDOW ? tokens : null;
}

export function fitsWindow(request: ModelRequest, window: number | undefined): boolean {
  return window === undefined || estimateInput(request) <= promptRoom(window);
}

/** What a window leaves for the reply. */
export function replyRoom(request: ModelRequest, window: number | undefined): number {
  if (window === undefined) return Infinity;
  const left = window - Math.ceil(estimateInput(request) * DENSE_TEXT);
  return Math.max(left, window - promptRoom(window));
}

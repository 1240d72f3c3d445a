/** A whole number with commas. `toLocaleString` would first spend 30 ms on loading locale data. */
export function formatNumber(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

/** "1 file", "2,000 files". */
export function countOf(count: number, singular: string, plural = `${singular}s`): string {
  return `${formatNumber(count)} ${count === 1 ? singular : plural}`;
}

/** "a, b and 3 more". */
export function listSome(items: readonly string[], limit: number): string {
  const shown = items.slice(0, limit).join(', ');
  return items.length > limit ? `${shown} and ${items.length - limit} more` : shown;
}

/** Cuts text to a length, with an ellipsis, and never through a surrogate pair. */
export function shorten(text: string, length: number): string {
  if (text.length <= length) return text;
  return `${text.slice(0, length - 1).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

/** `shorten`, on one line and with single spaces. */
export function shortLine(text: string, length: number): string {
  return shorten(text.replace(/\s+/g, ' ').trim(), length);
}

/** Four characters count as a token: near enough for budgets, and the same for every provider. */
export function estimateTokens(text: string): number {
  return Math.ceil(text.length / 4);
}

/** As 2026-01-31, in UTC. */
export function dateToday(): string {
  return new Date().toISOString().slice(0, 10);
}

/** A long list of words, written without quotes and commas. */
export function splitWords(text: string): string[] {
  return text.trim().split(/\s+/);
}

const QUOTED = /^[“„‘«]([^“”„‘’«»]*)[”“’»]$/;
/** Only a comma or space before exactly three digits separates thousands; a point never does. */
const NUMBER = /^[+-]?(?:\d+(?:_\d+)*|[1-9]\d{0,2}(?:[, ]\d{3})+)(?:\.\d{1,2})?$/;
const TRUTHS = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);

/**
 * A value that somebody typed, as the JSON Schema type that its place calls for: `"2000"` as a
 * number, `yes` as true. What could mean two things is left for the schema to refuse.
 */
export function asType(value: unknown, types: readonly string[]): unknown {
  if (typeof value !== 'string') return value;
  // An editor's curly quotes are no quotes to YAML.
  const text = QUOTED.exec(value)?.[1] ?? value;
  if (types.includes('string')) return text;
  const word = text.trim().toLowerCase();
  if (types.includes('boolean') && TRUTHS.has(word)) return TRUTHS.get(word);
  const wantsNumber = types.includes('integer') || types.includes('number');
  return wantsNumber && NUMBER.test(word) ? Number(word.replace(/[_, ]/g, '')) : text;
}

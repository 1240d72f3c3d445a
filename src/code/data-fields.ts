/** The value under these keys in parsed JSON, YAML or TOML of any shape. */
export function fieldOf(data: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (isGroup(value) ? value[key] : undefined), data);
}

export function entriesOf(value: unknown): [string, unknown][] {
  return isGroup(value) ? Object.entries(value) : [];
}

/** Every string in a value, however deep. */
export function stringsOf(value: unknown): string[] {
  if (typeof value === 'string') return [value];
  return entriesOf(value).flatMap(([, child]) => stringsOf(child));
}

function isGroup(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
}

// A surface is a list of facts. An addition adds facts; a removal or a change takes one away.

/** Each field of a value, and the kinds of value in it apart from null. */
export function factsOfJson(value: unknown): string[] {
  const kinds = new Map<string, Set<string>>();
  function visit(path: string, part: unknown) {
    const seen = kinds.get(path) ?? new Set();
    kinds.set(path, seen);
    if (part === null) return;
    seen.add(Array.isArray(part) ? 'array' : typeof part);
    if (Array.isArray(part)) for (const item of part) visit(`${path}[]`, item);
    else if (typeof part === 'object') {
      for (const [key, field] of Object.entries(part)) visit(`${path}.${key}`, field);
    }
  }
  visit('', value);
  return [...kinds].flatMap(([path, seen]) =>
    seen.size === 0 ? path : [path, `${path}: ${[...seen].sort().join(' | ')}`],
  );
}

/** What a JSON Schema accepts. Accepting more is an addition, and requiring more is not. */
export function factsOfSchema(path: string, schema: any): string[] {
  const { type = [], enum: words = [], anyOf = [], items, properties, required = [] } = schema;
  return [
    ...[type].flat().map((name) => `${path} takes ${name}`),
    ...words.map((word: string) => `${path} takes "${word}"`),
    ...anyOf.flatMap((choice: unknown) => factsOfSchema(path, choice)),
    ...(items ? factsOfSchema(`${path}[]`, items) : []),
    ...(properties ? [`${path} requires [${required.toSorted()}]`] : []),
    ...Object.entries(properties ?? {}).flatMap(([key, field]) =>
      factsOfSchema(`${path}.${key}`, field),
    ),
  ];
}

export function lostFacts(released: string[], today: string[]) {
  return released.filter((fact) => !today.includes(fact));
}

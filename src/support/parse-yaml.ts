import {
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
  type Document,
} from 'yaml';
import { z } from 'zod';
import { normaliseLineEnds } from './decode-text.js';
import { messageOf, UsageError } from './errors.js';
import { nearest, suggestChoice } from './nearest.js';
import { withPlainStructure } from './plain-spacing.js';

const QUOTED = /^[“„‘«]([^“”„‘’«»]*)[”“’»]$/;
/** Only a comma or space before exactly three digits separates thousands; a point never does. */
const NUMBER = /^[+-]?(?:\d+(?:_\d+)*|[1-9]\d{0,2}(?:[, ]\d{3})+)(?:\.\d{1,2})?$/;
const TRUTHS = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);
type Path = readonly PropertyKey[];
type Shape = z.core.JSONSchema.JSONSchema;

const MISTAKES_SHOWN = 10;
const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: 'a list, such as [a, b]',
  object: 'a group of keys and values',
  boolean: 'true or false',
  string: 'text',
  number: 'a number',
  int: 'a whole number',
};

export interface ParsedYaml<Value> {
  value: Value;
  /** What the file itself says, before the schema adds its defaults. */
  stated: unknown;
  /** The line on which a key stands. */
  lineOf: (path: Path) => number;
}

/**
 * Reads YAML that a user wrote. Keys may be in any letter case. Every mistake is reported with
 * its line and, for an unknown key or value, the nearest valid one.
 */
export function parseYaml<Schema extends z.ZodType>(
  text: string,
  schema: Schema,
  fileName: string,
): ParsedYaml<z.output<Schema>> {
  const lineCounter = new LineCounter();
  const document = parseDocument(asPlainYaml(text), {
    lineCounter,
    prettyErrors: false,
    uniqueKeys: (first, second) => keyText(first) === keyText(second),
  });
  const at = (offset: number): string => `${fileName}:${lineCounter.linePos(offset).line}:`;
  const shape = z.toJSONSchema(schema, { io: 'input' });
  const data = normalise(readData(document, at) ?? {}, shape);
  const result = schema.safeParse(data, { reportInput: true });
  const lineOf = (path: Path): number => lineCounter.linePos(offsetOf(document, path)).line;
  if (result.success) return { value: result.data, stated: data, lineOf };

  const mistakes = result.error.issues
    .flatMap((issue) => describeIssue(issue, shape))
    .map(({ path, text }) => ({ offset: offsetOf(document, path), text }))
    .sort((first, second) => first.offset - second.offset)
    .slice(0, MISTAKES_SHOWN)
    .map(({ offset, text }) => `${at(offset)} ${text}`);
  throw new UsageError(mistakes.join('\n'), 'Correct the file and run again.');
}

/** The parser takes a lone CR, and the no-break spaces of text copied from a page, for letters. */
function asPlainYaml(text: string): string {
  return withPlainStructure(normaliseLineEnds(text)).replaceAll('\u00a0', ' ');
}

function readData(document: Document, at: (offset: number) => string): unknown {
  const remedy = 'Indent with spaces, and quote values that start with * or !, or hold ": ".';
  const mistake = document.errors[0] ?? document.warnings[0];
  if (mistake) {
    throw new UsageError(`${at(mistake.pos[0])} Not valid YAML: ${mistake.message}.`, remedy);
  }
  let aliasOffset = 0;
  visit(document, {
    Alias(_key, alias) {
      if (alias.resolve(document) === undefined) aliasOffset ||= alias.range?.[0] ?? 0;
    },
  });
  try {
    return document.toJS();
  } catch (error) {
    throw new UsageError(`${at(aliasOffset)} Not valid YAML: ${messageOf(error)}.`, remedy);
  }
}

function keyText(key: unknown): string {
  return String(isScalar(key) ? key.value : key).toLowerCase();
}

function childShape(shape: Shape | undefined, key: PropertyKey): Shape | undefined {
  const child = typeof key === 'number' ? shape?.items : shape?.properties?.[String(key)];
  return typeof child === 'object' && !Array.isArray(child) ? child : undefined;
}

function typesOf(shape: Shape): string[] {
  return [shape.type ?? [], ...(shape.anyOf ?? []).map(typesOf)].flat();
}

/** Lowers keys, types values, and drops a group or list whose entries are all commented out. */
function normalise(value: unknown, shape: Shape | undefined): unknown {
  if (shape === undefined || value === null) return value;
  if (typeof value !== 'object') return asType(value, typesOf(shape));
  if (Array.isArray(value)) return value.map((item) => normalise(item, childShape(shape, 0)));
  const entries = Object.entries(value).flatMap(([typed, child]: [string, unknown]) => {
    const key = typed.toLowerCase();
    const type = childShape(shape, key)?.type;
    const isEmptyGroup = child === null && (type === 'object' || type === 'array');
    return isEmptyGroup ? [] : [[key, normalise(child, childShape(shape, key))]];
  });
  return Object.fromEntries(entries);
}

function describeIssue(issue: z.core.$ZodIssue, root: Shape): { path: Path; text: string }[] {
  if (issue.code !== 'unrecognized_keys') {
    return [{ path: issue.path, text: describeValue(issue) }];
  }
  const shape = issue.path.reduce<Shape | undefined>(childShape, root);
  return issue.keys.map((key) => {
    const path = [...issue.path, key];
    return { path, text: `Unknown key "${nameOf(path)}". ${suggestKey(key, shape, root)}` };
  });
}

/** A key that exists elsewhere was most likely indented wrongly. */
function suggestKey(key: string, shape: Shape | undefined, root: Shape): string {
  const siblings = Object.keys(shape?.properties ?? {});
  if (nearest(key, siblings) === null) {
    for (const section of Object.keys(root.properties ?? {})) {
      if (section === key) return `"${key}" belongs at the top level, without indentation.`;
      const inner = nearest(key, Object.keys(childShape(root, section)?.properties ?? {}));
      if (inner !== null) return `Did you mean "${inner}" under "${section}"?`;
    }
  }
  return suggestChoice(key, siblings);
}

function describeValue(issue: z.core.$ZodIssue): string {
  const name = issue.path.length === 0 ? 'The file' : `"${nameOf(issue.path)}"`;
  if (issue.input === undefined && issue.code !== 'custom') return `${name} is missing.`;
  const given = typeof issue.input === 'object' ? '' : `, not ${JSON.stringify(issue.input)}`;
  switch (issue.code) {
    case 'invalid_value':
      return `${name} cannot be ${JSON.stringify(issue.input)}. ${suggestValue(issue)}`;
    case 'invalid_type':
      return `${name} must be ${TYPE_NAMES[issue.expected] ?? issue.expected}${given}.`;
    case 'too_small':
      return issue.origin === 'number'
        ? `${name} must be at least ${issue.minimum}${given}.`
        : `${name} must not be empty.`;
    case 'too_big':
      return issue.origin === 'number'
        ? `${name} must be at most ${issue.maximum}${given}.`
        : `${name} is too long; the limit is ${issue.maximum}.`;
    default:
      return `${name}: ${issue.message}`;
  }
}

function suggestValue(issue: z.core.$ZodIssueInvalidValue): string {
  const choices = issue.values.map(String);
  const isShortList = choices.length <= 6;
  return isShortList
    ? `Use one of: ${choices.join(', ')}.`
    : suggestChoice(String(issue.input), choices);
}

function nameOf(path: Path): string {
  return path.filter((key) => typeof key === 'string').join('.');
}

/** Where the deepest existing part of a path starts. */
function offsetOf(document: Document, path: Path): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const key of path) {
    const pair = isMap(node) ? node.items.find((item) => keyText(item.key) === key) : undefined;
    node = isSeq(node) ? node.items[Number(key)] : pair?.value;
    const start = pair?.key ?? node;
    if (isNode(start)) offset = start.range?.[0] ?? offset;
  }
  return offset;
}

/**
 * A value that somebody typed, as the JSON Schema type that its place calls for: `"2000"` as a
 * number, `yes` as true. What could mean two things is left for the schema to refuse.
 */
function asType(value: unknown, types: readonly string[]): unknown {
  if (typeof value !== 'string') return value;
  // An editor's curly quotes are no quotes to YAML.
  const text = QUOTED.exec(value)?.[1] ?? value;
  if (types.includes('string')) return text;
  const word = text.trim().toLowerCase();
  if (types.includes('boolean') && TRUTHS.has(word)) return TRUTHS.get(word);
  const wantsNumber = types.includes('integer') || types.includes('number');
  return wantsNumber && NUMBER.test(word) ? Number(word.replace(/[_, ]/g, '')) : text;
}

import { parseDocument } from 'yaml';
import { isRecord } from './collections.js';
import { normaliseLineEnds, stripByteOrderMark } from './decode-text.js';
import { withPlainStructure } from './plain-spacing.js';

const FENCED = /^---[ \t]*\n((?:.*\n)*?)(?:---|\.\.\.)[ \t]*(?:\n|$)/;
/** A key, the rest of its line, and the indented lines or list items below it. */
const FIELD = /^([\w-]+):[ \t]*(.*)(?:\n(?:[ \t].*|- .*|$))*/gm;
/** YAML's check for repeated keys, among others, is slow on a huge block. */
const MOST_YAML_CHARACTERS = 20_000;

interface FrontMatter {
  /** Values by key, the keys in lower case. */
  fields: Record<string, unknown>;
  /** The lines it takes, both fences included; 0 when there is none. */
  lineCount: number;
  body: string;
}

/**
 * Never throws: a field that is not valid YAML counts as text, and does not spoil the others.
 * Libraries such as gray-matter refuse the whole block, and assistants' rule files often hold
 * `globs: *.ts`.
 */
export function readFrontMatter(source: string): FrontMatter {
  const text = normaliseLineEnds(stripByteOrderMark(source));
  const [whole, inner = ''] = FENCED.exec(withPlainStructure(text)) ?? [];
  const entries = whole === undefined ? [] : (yamlEntries(inner) ?? fieldEntries(inner));
  // With no field, the fences are two horizontal rules.
  if (whole === undefined || entries.length === 0) return { fields: {}, lineCount: 0, body: text };
  const lineCount = whole.trimEnd().split('\n').length;
  return {
    fields: Object.fromEntries(entries.map(([key, value]) => [key.toLowerCase(), value])),
    lineCount,
    body: text.split('\n').slice(lineCount).join('\n'),
  };
}

/** A list that was written as text: `a, b`, or `[*.ts, *.{js,jsx}]`, which is not YAML. */
export function splitList(text: string): string[] {
  const items = text.replace(/^\[(.*)\]$/, '$1').split(/,(?![^{]*\})/);
  return items.map((item) => item.trim().replace(/^["'“‘](.*)["'”’]$/, '$1')).filter(Boolean);
}

function yamlEntries(text: string): [string, unknown][] | null {
  if (text.length > MOST_YAML_CHARACTERS) return null;
  try {
    const document = parseDocument(text, { logLevel: 'error' });
    const value: unknown = document.errors.length === 0 ? document.toJS() : null;
    return isRecord(value) ? Object.entries(value) : null;
  } catch {
    return null;
  }
}

function fieldEntries(text: string): [string, unknown][] {
  const isSmall = text.length <= MOST_YAML_CHARACTERS;
  return Array.from(text.matchAll(FIELD)).flatMap(([field, key = '', value = '']) => {
    const entries = isSmall ? yamlEntries(field) : null;
    return entries ?? [[key, value.trim().replace(/^(["'])(.*)\1$/, '$2')]];
  });
}

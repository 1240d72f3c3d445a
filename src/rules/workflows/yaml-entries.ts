import type { DiffLine } from '../../diff/change.js';

/** A key of a YAML file, or with the key `-` an item of a list. */
export interface Entry {
  key: string;
  /** The lines of its own value, the key's line first. */
  lines: [DiffLine, ...DiffLine[]];
  /** For each of these lines, the part that belongs to the value. */
  values: string[];
  parent: Entry | null;
  children: Entry[];
}

const LINE = /^(\s*)(-(?:\s+|$))?(?:["']?([\w.-]+)["']?\s*:(?:\s+|$))?(.*)$/s;
const COMMENT = /^((?:"[^"]*"|'[^']*')?.*?)(?:^|\s)#.*$/s;

/** Every entry, by indentation alone: unlike a parser, this can read a hunk and keeps its lines. */
export function readEntries(lines: readonly DiffLine[]): Entry[] {
  const entries: Entry[] = [];
  const open: { entry: Entry; depth: number }[] = [];
  const add = (key: string, depth: number, line: DiffLine, value: string): void => {
    while ((open.at(-1)?.depth ?? -1) >= depth) open.pop();
    const parent = open.at(-1)?.entry ?? null;
    const entry: Entry = { key, lines: [line], values: [value], parent, children: [] };
    parent?.children.push(entry);
    entries.push(entry);
    open.push({ entry, depth });
  };
  for (const line of lines.filter(({ text }) => text.trim() !== '')) {
    const [, { length: indent } = '', dash = '', key, rest = ''] = LINE.exec(line.text) ?? [];
    const last = open.at(-1);
    const isComment = line.text.trimStart().startsWith('#');
    const value = rest.replace(COMMENT, '$1').trim();
    const hasValue = /^[^&]/.test(last?.entry.values[0] ?? '');
    if (last && indent > last.depth && (hasValue || (dash === '' && key === undefined))) {
      if (isComment && !/^[|>]/.test(last.entry.values[0] ?? '')) continue;
      last.entry.lines.push(line);
      last.entry.values.push(line.text.trim());
      continue;
    }
    // A list may stand at its key's own indentation.
    if (dash !== '') add('-', indent + 0.5, line, key === undefined ? value : '');
    if (key !== undefined) add(key.toLowerCase(), indent + dash.length, line, value);
  }
  return entries;
}

export function childOf(entry: Entry | null | undefined, key: string): Entry | undefined {
  return entry?.children.find((child) => child.key === key);
}

export function valueOf(entry: Entry | undefined): string {
  return entry?.values.join('\n') ?? '';
}

/** The nearest first. */
export function ancestorsOf({ parent }: Entry): Entry[] {
  return parent === null ? [] : [parent, ...ancestorsOf(parent)];
}

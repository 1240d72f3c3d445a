import { createHash } from 'node:crypto';
import { modelFinding } from '../panel-script.js';
import { textOf, type Prompt, type Reply } from './wire.js';

const LOOK_UPS = 2;

/** The rows of the diff that a prompt holds whole, by path. */
export function diffRowsIn(text: string) {
  const diffs = [...text.matchAll(/^<(diff-\w+)>\n(.*?)\n<\/\1>$/gms)].map((match) => match[2]);
  const rows = new Map<string, string[]>();
  for (const section of diffs.flatMap((diff) => `\n${diff}`.split('\n## ').slice(1))) {
    const [heading, ...lines] = section.split('\n');
    const path = heading.replace(/ \([a-z].*\)$/, '');
    rows.set(path, [...(rows.get(path) ?? []), ...lines]);
  }
  return rows;
}

export const personaIn = (text: string) => /^Your brief: ([\w-]+)$/m.exec(text)?.[1] ?? null;

/** The schema that the server enforces, or else the one that the prompt shows. */
export function schemaOf({ schema, messages }: Prompt) {
  const shown = /^\{"type":"object".*\}$/m.exec(textOf(messages))?.[0];
  return schema ?? (shown && JSON.parse(shown));
}

/** The least that fits a schema. */
function fill(schema: any): unknown {
  if (schema.anyOf) return fill(schema.anyOf.at(-1));
  if (schema.enum) return schema.enum[0];
  if (schema.type === 'object') {
    const fields = Object.entries(schema.properties);
    return Object.fromEntries(fields.map(([name, field]) => [name, fill(field)]));
  }
  const plain = { array: [], string: 'As the code shows.', number: 1, integer: 1, boolean: true };
  return plain[schema.type as keyof typeof plain] ?? null;
}

/** The same prompt always gets the same number. */
const numberFor = (text: string) => createHash('sha256').update(text).digest().readUInt32BE();

/** The added line that catches this persona's eye. */
function suspectIn(text: string) {
  const lines = [...diffRowsIn(text)].flatMap(([file, rows]) =>
    rows.flatMap((row) => {
      const [, line, quote] = /^(\d+)\+(.*\w{5}.*)$/.exec(row) ?? [];
      return quote ? [{ file, line: Number(line), quote }] : [];
    }),
  );
  return lines[numberFor(`${personaIn(text)} ${lines.length}`) % lines.length];
}

const longestWord = (text: string) =>
  (text.match(/\w+/g) ?? ['main']).reduce((best, word) =>
    word.length > best.length ? word : best,
  );

/** Correctness always reports a line, and each other persona one time in four. */
function findingsFor(text: string) {
  const suspect = suspectIn(text);
  const persona = personaIn(text);
  if (!suspect) return [];
  if (persona !== 'correctness' && numberFor(`${persona} ${suspect.quote}`) % 4 > 0) return [];
  const word = longestWord(suspect.quote);
  return [
    modelFinding({ ...suspect, title: `${word} is unchecked`, why: `${word} may be empty.` }),
  ];
}

function lookUpFor(text: string, made: number) {
  const suspect = suspectIn(text);
  if (!suspect) return { name: 'list_files', input: made === 0 ? {} : { path: '*.md' } };
  if (made > 0) return { name: 'search', input: { text: longestWord(suspect.quote) } };
  const from = Math.max(1, suspect.line - 40);
  return { name: 'read_file', input: { path: suspect.file, from, to: from + 80 } };
}

/** What the model says after it has thought. `made` is the number of look-ups so far. */
export function answer(prompt: Prompt, made: number): Pick<Reply, 'text' | 'lookUp'> {
  const text = textOf(prompt.messages);
  const isToldToAnswer = made > 0 && prompt.messages.at(-1)?.role === 'user';
  if (prompt.tools.length > 0 && made < LOOK_UPS && !isToldToAnswer) {
    return { lookUp: lookUpFor(text, made) };
  }
  const schema = schemaOf(prompt);
  if (!schema) return { text: 'This looks like part of a code change. What should I do with it?' };
  const findings = schema.properties.residual_risks && { findings: findingsFor(text) };
  return { text: JSON.stringify({ ...(fill(schema) as object), ...findings }) };
}

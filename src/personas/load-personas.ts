import { readdirSync, readFileSync } from 'node:fs';
import { z } from 'zod';
import { FILE_ROLES, type Persona } from './persona.js';

/** The build copies the briefs next to the bundle, so this holds in both places. */
const BRIEFS = new URL('./briefs/', import.meta.url);

const frontMatterSchema = z.strictObject({
  name: z.string(),
  description: z.string(),
  subject: z.enum(['code', 'document']).optional(),
  when: z.array(z.string()),
  reads: z.array(z.enum(FILE_ROLES)),
});

let loaded: readonly Persona[] | undefined;

/** The personas for code that ship with Conclave, by name. */
export function builtInPersonas(): readonly Persona[] {
  return readBriefs().filter(({ subject }) => subject !== 'document');
}

/** The personas for plans and requirements, by name. */
export function documentPersonas(): readonly Persona[] {
  return readBriefs().filter(({ subject }) => subject === 'document');
}

function readBriefs(): readonly Persona[] {
  loaded ??= readdirSync(BRIEFS)
    .sort()
    .map((name) => parsePersona(readFileSync(new URL(name, BRIEFS), 'utf8')));
  return loaded;
}

function parsePersona(text: string): Persona {
  const [, frontMatter = '', brief = ''] = /^---\r?\n(.*?)\r?\n---\r?\n(.*)$/s.exec(text) ?? [];
  return { ...frontMatterSchema.parse(readFields(frontMatter)), brief: brief.trim() };
}

/** Our own briefs keep to `key: text` and `key: [a, b]`. A YAML parser would add 50 ms to each start. */
function readFields(frontMatter: string): Record<string, string | string[]> {
  const rows = frontMatter.matchAll(/^(\w+): (?:\[(.*)\]|(.*))$/gm);
  return Object.fromEntries(
    Array.from(rows, ([, key = '', list, text = '']) => [
      key,
      list?.split(', ').filter(Boolean) ?? text,
    ]),
  );
}

import { posix } from 'node:path';
import { z } from 'zod';
import type { Tree } from '../git/tree.js';
import { UsageError } from '../support/errors.js';
import { readFrontMatter, splitList } from '../support/front-matter.js';
import { suggestChoice } from '../support/nearest.js';
import { shortLine } from '../support/words.js';
import { FILE_ROLES, type Persona } from './persona.js';

const PERSONA_PATH = /^\.github\/conclave\/personas\/(?!readme\.md$).+\.md$/i;
const MOST_PERSONAS = 50;
const BRIEF_CHARACTERS = 30_000;

/** A YAML list, or words with commas between them. `[*.ts, b]` is not YAML, and arrives as text. */
const list = z.union([z.array(z.string()), z.string().min(1).transform(splitList)]);
const words = list.transform((items) => items.map((item) => item.trim().toLowerCase()));

/** Other keys, such as an assistant's `tools` and `model`, are passed over. */
const fieldsSchema = z.object({
  name: z.coerce.string().nullish(),
  description: z.coerce.string().nullish(),
  subject: z
    .string()
    .toLowerCase()
    .pipe(z.enum(['code', 'document']))
    .nullish(),
  when: words.nullish(),
  paths: list.nullish(),
  reads: words.pipe(z.array(z.enum(FILE_ROLES))).nullish(),
});

export function isPersonaPath(path: string): boolean {
  return PERSONA_PATH.test(path);
}

/** The built-in personas with a repository's own, which add to them or replace them by name. */
export async function withCustomPersonas(
  builtIn: readonly Persona[],
  tree: Tree,
): Promise<Persona[]> {
  const paths = (await tree.paths()).filter(isPersonaPath);
  if (paths.length > MOST_PERSONAS) {
    throw new UsageError(
      `There are ${paths.length} custom personas.`,
      `Keep at most ${MOST_PERSONAS}.`,
    );
  }
  const texts = await tree.read(paths);
  const personas = new Map(builtIn.map((persona) => [persona.name, persona]));
  for (const path of paths) {
    const persona = parseCustomPersona(path, texts.get(path), builtIn);
    const twin = personas.get(persona.name)?.source;
    if (twin !== undefined) {
      throw new UsageError(`${twin} and ${path} are both named "${persona.name}".`, 'Rename one.');
    }
    personas.set(persona.name, persona);
  }
  return [...personas.values()];
}

function parseCustomPersona(
  path: string,
  text: string | undefined,
  builtIn: readonly Persona[],
): Persona {
  if (text === undefined) {
    throw new UsageError(
      `${path} is a link, is not text, or is larger than 1 MB.`,
      'Commit it as plain Markdown.',
    );
  }
  const { fields, body } = readFrontMatter(text);
  const own = readFields(path, fields);
  const brief = body.trim();
  if (brief === '' || brief.length > BRIEF_CHARACTERS) {
    throw new UsageError(
      `${path} has ${brief.length} characters of brief.`,
      'Write between 1 and 30,000 below its front matter.',
    );
  }
  const name = nameFrom(own.name ?? '') || nameFrom(fileStem(path)) || 'custom';
  // A replacement is selected as the original was, unless it says otherwise.
  const original = builtIn.find((persona) => persona.name === name);
  const description =
    own.description ?? original?.description ?? `The repository's ${name} reviewer.`;
  return {
    name,
    description: shortLine(description, 200),
    subject: own.subject ?? original?.subject,
    when: own.when ?? (own.paths ? [] : (original?.when ?? [])),
    paths: own.paths?.map((pattern) => pattern.trim()),
    reads: own.reads ?? original?.reads ?? FILE_ROLES.filter((role) => role !== 'docs'),
    brief,
    source: path,
  };
}

function readFields(path: string, fields: Record<string, unknown>): z.output<typeof fieldsSchema> {
  const result = fieldsSchema.safeParse(fields, { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const remedy =
    issue?.code === 'invalid_value'
      ? suggestChoice(String(issue.input), issue.values.map(String))
      : 'Write a word, or a list such as [a, b].';
  throw new UsageError(`${path}: "${String(issue?.path[0])}" has a wrong value.`, remedy);
}

/** A skill is named by its folder. */
function fileStem(path: string): string {
  const stem = posix.basename(path).replace(/(?:\.agent|\.chatmode)?\.md$/i, '');
  return stem.toLowerCase() === 'skill' ? posix.basename(posix.dirname(path)) : stem;
}

/** "Security Reviewer" is typed in commands as `security-reviewer`. */
function nameFrom(text: string): string {
  return (text.toLowerCase().match(/[\p{L}\p{N}_]+/gu) ?? []).join('-').slice(0, 60);
}

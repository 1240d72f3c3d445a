import { z } from 'zod';
import { knownFindingSchema } from '../findings/finding-schema.js';
import { readFrontMatter } from '../support/front-matter.js';
import { withPlainSpacing } from '../support/plain-spacing.js';

const STATUSES = ['pending', 'ready', 'complete'] as const;
export type Status = (typeof STATUSES)[number];

const FILE_NAME = /^(\d+)-(pending|ready|complete)-(p[1-3])-(.+)\.md$/i;

/** What a todo was made from, so that it is never made twice. Version 1 of the `conclave` key. */
const originSchema = z.union([
  z.object({ plan: z.string(), unit: z.string() }),
  knownFindingSchema,
]);

export type Origin = z.output<typeof originSchema>;

export interface Todo {
  id: number;
  /** From the top of the repository. */
  path: string;
  status: Status;
  priority: string;
  title: string;
  dependencies: number[];
  origin: Origin | null;
}

const word = z.string().trim().toLowerCase();

/** People edit these files, so a field that cannot be read falls back on the file's name. */
const fieldsSchema = z.object({
  status: word.pipe(z.enum(STATUSES)).nullable().catch(null),
  priority: word
    .regex(/^p[1-3]$/)
    .nullable()
    .catch(null),
  dependencies: z
    .unknown()
    .optional()
    .transform((value) => (JSON.stringify(value ?? '').match(/(?<![\w-])\d+/g) ?? []).map(Number)),
  conclave: originSchema.nullable().catch(null),
});

export function isTodoName(name: string): boolean {
  return FILE_NAME.test(name);
}

export function parseTodo(folder: string, name: string, text: string): Todo {
  const [, id, status = '', priority = '', slug = ''] = FILE_NAME.exec(name) ?? [];
  const { fields, body } = readFrontMatter(text);
  const own = fieldsSchema.parse(fields);
  return {
    id: Number(id),
    path: `${folder}/${name}`,
    status: furthest([own.status, status.toLowerCase()]),
    priority: own.priority ?? priority.toLowerCase(),
    title: headingOf(body) ?? slug.replaceAll('-', ' '),
    dependencies: own.dependencies,
    origin: own.conclave,
  };
}

/** Without Markdown's escapes, which do not apply inside a code span. */
function headingOf(body: string): string | undefined {
  const heading = /^#[ \t]+(.+)$/m.exec(withPlainSpacing(body))?.[1]?.trim();
  return heading?.replace(/\\[\p{P}\p{S}]|`[^`]*`/gu, (found) => found.replace(/^\\/, ''));
}

/** People move a todo on by its name or by its `status` line, and often forget the other. */
function furthest(statuses: readonly (string | null)[]): Status {
  return STATUSES.findLast((status) => statuses.includes(status)) ?? 'pending';
}

export function formatId(id: number): string {
  return String(id).padStart(3, '0');
}

/** The dependencies that are not complete. One whose file is gone blocks nothing. */
export function blockersOf(todo: Todo, all: readonly Todo[]): number[] {
  return todo.dependencies.filter((id) =>
    all.some((other) => other.id === id && other.status !== 'complete'),
  );
}

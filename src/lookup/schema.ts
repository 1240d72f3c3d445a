import { linesOf, type ChangedFile } from '../diff/change.js';
import { isCode, roleOf, stemOf } from '../diff/file-role.js';
import type { Tree } from '../git/tree.js';
import { groupBy, sumOf } from '../support/collections.js';
import { extensionOf } from '../support/paths.js';
import { lengthOf, SCORES, type Excerpt, type Range } from './excerpt.js';
import { readTables, type TableStatement } from './schema-tables.js';
import { nearness } from './source-file.js';
import type { SourceFilter } from './source-filter.js';

const SCHEMA = /(?:^|[/_])(?:schema\.(?:rb|sql)|structure\.sql)$|\.prisma$/i;
const MOST = { files: 100, tablesPerFile: 4, linesWhole: 45, lineCharacters: 500 };
const MODEL_FOLDER = /(?:^|\/)(?:models?|entit(?:y|ies))\//i;
const CONSTRAINT = /\b(?:unique|primary key)\b|@@?id\b/i;

/** Ways to name a table that a variable which merely shares its name would not fit. */
const TABLE_USES = [
  /\b(?:from|join|into|update|table|references)\s+(?:\w+\.)?["`]?(\w+)(?![\w.]*\s+import\b)/gi,
  /\b(?:(?:add|remove|change|rename|drop)_\w+|joins|includes|has_many|has_one|belongs_to)[ (]+["':](\w+)/g,
  /\b(?:prisma\w*|db|tx|trx)\.(\w+)\./gi,
  /\b([A-Z]\w+)(?:\.|::)(?:find|where|create|update|upsert|insert|delete|destroy|exists|new|pluck|joins|order)/g,
];
const FIELD_USE = /\b(\w+)[&?]?(?:\.|->)(\w+)/g;

/** The tables that changed lines read or write: their types, defaults and constraints decide much. */
export async function schemaExcerpts(
  tree: Tree,
  files: readonly ChangedFile[],
  filter: SourceFilter,
): Promise<Excerpt[]> {
  const users = files.filter(({ path }) => isCode(path) && roleOf(path) !== 'test');
  if (users.length === 0) return [];
  const texts = await tree.read(await schemaFiles(await tree.paths(), filter));
  const statements = [...texts].flatMap(([path, text]) =>
    readTables(path, extensionOf(path), text),
  );
  const tables = groupBy(statements, ({ table }) => keyOf(table));
  if (tables.size === 0) return [];
  return users
    .filter(({ path }) => !SCHEMA.test(path))
    .flatMap((file) => excerptsFor(file, tables));
}

/** A dump of the whole schema is up to date. Without one, SQL migrations tell it piece by piece. */
async function schemaFiles(paths: readonly string[], filter: SourceFilter): Promise<string[]> {
  const candidates = paths.filter((path) => SCHEMA.test(path) || /\.sql$/i.test(path));
  const own = await filter.byPath(candidates.filter((path) => roleOf(path) !== 'test'));
  const dumps = own.filter((path) => SCHEMA.test(path));
  return (dumps.length > 0 ? dumps : own).slice(0, MOST.files);
}

function excerptsFor(file: ChangedFile, tables: Map<string, TableStatement[]>): Excerpt[] {
  const changed = linesOf(file)
    .filter(({ kind }) => kind !== 'context')
    .map(({ text, newLine }) => ({ text: text.slice(0, MOST.lineCharacters), newLine }));
  const own = MODEL_FOLDER.test(file.path) ? [keyOf(stemOf(file.path))] : [];
  const uses = changed.flatMap(({ text, newLine }) =>
    [...own, ...tablesNamedIn(text, tables)].map((key) => ({ key, newLine })),
  );
  const words = new Set(changed.flatMap(({ text }) => text.match(/\w+/g) ?? []));
  return [...groupBy(uses, ({ key }) => key)]
    .filter(([key]) => tables.has(key))
    .sort(([, first], [, second]) => second.length - first.length)
    .slice(0, MOST.tablesPerFile)
    .flatMap(([key, where], rank) => {
      const statements = nearestOf(tables.get(key) ?? [], file.path);
      const isShort = sumOf(statements, ({ range }) => lengthOf(range)) <= MOST.linesWhole;
      return [...groupBy(statements, ({ path }) => path)].map(([path, inFile]): Excerpt => ({
        path,
        ranges: inFile.flatMap((each) => (isShort ? [each.range] : tellingLines(each, words))),
        relation: 'defines',
        name: inFile[0]?.table ?? key,
        score: SCORES.table - rank * SCORES.repeat,
        anchor: { path: file.path, lines: where.map(({ newLine }) => newLine) },
      }));
    });
}

function tablesNamedIn(text: string, tables: Map<string, TableStatement[]>): string[] {
  const named = TABLE_USES.flatMap((use) =>
    Array.from(text.matchAll(use), ([, name = '']) => name),
  );
  const read = Array.from(text.matchAll(FIELD_USE)).flatMap(([, owner = '', field = '']) => {
    const lines = tables.get(keyOf(owner))?.flatMap((each) => each.lines.slice(1)) ?? [];
    // Every table has an `id` and a `name`, and so has much else.
    return !/^(?:id|name)$/.test(field) && lines.some((line) => columnOf(line) === field)
      ? [owner]
      : [];
  });
  return [...named, ...read].map(keyOf);
}

/** Each service of a large repository may have a table of that name. */
function nearestOf(statements: TableStatement[], user: string): TableStatement[] {
  if (!statements.every(({ path }) => SCHEMA.test(path))) return statements;
  const best = Math.max(...statements.map(({ path }) => nearness(path, user)));
  return statements.filter(({ path }) => nearness(path, user) === best);
}

/** Of a wide table: its name, its unique keys, and the columns that the change names. */
function tellingLines({ range, lines }: TableStatement, words: ReadonlySet<string>): Range[] {
  const isTelling = (line: string): boolean => words.has(columnOf(line)) || CONSTRAINT.test(line);
  const numbers = lines.flatMap((line, index) => (isTelling(line) ? [range[0] + index] : []));
  const isDefinition = /^\s*(?:create[_ ]+table|model|enum)\b/i.test(lines[0] ?? '');
  return numbers.length > 0 || isDefinition
    ? [...range, ...numbers].map((line) => [line, line])
    : [];
}

function columnOf(line: string): string {
  return (
    /^(?:.*\b(?:add|alter) column(?: if not exists)? |\s*t\.\w+[ (]+)?\W*(\w+)/i.exec(line)?.[1] ??
    ''
  );
}

/** The same for `LineItem`, `lineItem` and `line_items`. */
function keyOf(name: string): string {
  const plain = name.replace(/[_-]/g, '').toLowerCase();
  return plain.replace(/(?:ies|y|ie)$/, 'i').replace(/[es]+$/, '');
}

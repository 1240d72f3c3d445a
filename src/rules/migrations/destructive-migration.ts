import { textOf, type DiffLine } from '../../diff/change.js';
import { roleOf } from '../../diff/file-role.js';
import { extensionOf } from '../../support/paths.js';
import { listSome } from '../../support/words.js';
import { addsMatch, isAdded, readHeadLines } from '../head-lines.js';
import type { Rule, RuleHit } from '../rule.js';
import { forwardLines } from './forward-lines.js';

const FORMATS = /^(?:sql|rb|py|[cm]?[jt]s|php|cs|go|java|kt|exs|rs|xml|ya?ml)$/;
const MIGRATION_FOLDER = /(?:^|\/)(?:drizzle|db\/post_migrate)\//;
/** A rollback in a file of its own, or a dump of the whole schema. */
const NOT_FORWARD =
  /(?:^|[/._-])(?:down|rollback|revert|undo)(?:\.\w+$|\/)|\/u\d[\d_.]*__|(?:^|\/)(?:schema|structure)\.\w+$/;
const CLUE = /drop|truncate|delete|remove/i;

const NAME = String.raw`(?:[\w"\x60[\]]+\.)?["\x60[]?(\w+)`;
const DROPPED_TABLE = new RegExp(
  String.raw`(?:\bdrop\s+table\s+(?:if\s+exists\s+)?|\bdrop_?table(?:IfExists)?[\s(:'"]+|Schema::drop(?:IfExists)?\(['"])${NAME}`,
  'i',
);
const DESTRUCTIVE: readonly RegExp[] = [
  /\bdrop\s+(?:table|column|schema|database)\b/i,
  /\balter\s+table\s+\S+\s+drop\s+(?!constraint|index|key|primary|foreign|check|default|unique)\S/i,
  /(?:^|[;"'`])\s*truncate\s+(?:table\s+)?[\w"`[]/i,
  /\bdelete\s+from\s+[\w."`[\]]+\s*(?:;|['"]\s*\))/i,
  /\b(?:drop_?(?:table|column)s?|remove_?columns?)(?:IfExists)?\b(?!\s*=)/i,
  /\b(?:remove_(?:reference|belongs_to|timestamps)|drop_join_table)\b|^\s*(?:t\.)?remove[ (]+:/,
  /\bmigrations\.(?:RemoveField|DeleteModel)\(|\bSchema::drop(?:IfExists)?\(/,
];

export const destructiveMigration: Rule = {
  name: 'destructive-migration',
  description: 'A migration that drops or empties a table or a column, outside its rollback.',
  async check({ headTree }, { files }) {
    const suspects = files.filter((file) => isMigration(file.path) && addsMatch(file, CLUE));
    const read = await readHeadLines(suspects, headTree);
    // In a part of a file, a rollback cannot be told from the rest.
    return read.flatMap(({ file, runs, isWhole }) =>
      isWhole ? checkMigration(file.path, runs.flat()) : [],
    );
  },
};

function isMigration(original: string): boolean {
  const path = original.toLowerCase();
  if (!FORMATS.test(extensionOf(path)) || NOT_FORWARD.test(path)) return false;
  const roles = [roleOf(original), roleOf(path)];
  return !roles.includes('test') && (roles.includes('migration') || MIGRATION_FOLDER.test(path));
}

function checkMigration(file: string, lines: DiffLine[]): RuleHit[] {
  // A library that runs migrations has such a folder too, but no version and no `up`.
  const isStep =
    /\d|\.sql$/i.test(file) || /\b(?:up|upgrade|change)\b *[(=:\n]/.test(textOf(lines));
  const forward = isStep ? forwardLines(file, lines) : [];
  const [first, ...others] = forward
    .filter((line) => isAdded(line) && DESTRUCTIVE.some((pattern) => pattern.test(line.text)))
    .filter((line) => !isRebuilt(line, forward))
    .flatMap(({ newLine }) => lines[newLine - 1] ?? []);
  if (first === undefined) return [];
  const numbers = others.map(({ newLine }) => String(newLine));
  const also = others.length > 0 ? ` The same goes for line ${listSome(numbers, 8)}.` : '';
  return [
    {
      file,
      lines: [first],
      // It is mostly meant, so a person must look at it, but it does not block by default.
      severity: 'P1',
      title: 'Migration destroys data',
      why: `A rollback cannot bring this data back, and code that still uses it fails during the deploy. Release the code that stops using it first, and copy or back up the data.${also}`,
    },
  ];
}

/** A scratch table, SQLite's copy and rename, or the guard in front of a first `CREATE`. */
function isRebuilt(line: DiffLine, forward: readonly DiffLine[]): boolean {
  const table = DROPPED_TABLE.exec(line.text)?.[1];
  if (table === undefined) return false;
  const index = forward.indexOf(line);
  const mentions = (verb: string, lines: readonly DiffLine[]): boolean =>
    new RegExp(String.raw`${verb}[\s(:'"\x60[]+(?:\w+"?\."?)?${table}\b`, 'i').test(textOf(lines));
  const create = String.raw`(?:create[\s_]*(?:temp\w*\s+)?table(?:\s+if\s+not\s+exists)?|Schema::create)`;
  return (
    mentions(create, forward.slice(0, index)) ||
    mentions(String.raw`rename\s+to`, forward) ||
    (/if\s*exists/i.test(line.text) && mentions(create, forward.slice(index)))
  );
}

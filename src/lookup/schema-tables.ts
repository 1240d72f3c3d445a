import { splitLines } from '../support/decode-text.js';
import type { Range } from './excerpt.js';

/** A statement that defines a table, alters it or gives it an index. */
export interface TableStatement {
  path: string;
  table: string;
  range: Range;
  lines: readonly string[];
}

const LONGEST_STATEMENT = 400;
const LONGEST_OPENING = 300;
const SQL_NAME = String.raw`(?:if (?:not )?exists |only )*(?:[\w"\`[\]]+\.)?["\`[]?(\w+)`;

/** The first line of a statement, by the file's extension. The group is the table. */
const OPENINGS: Readonly<Record<string, RegExp>> = {
  rb: /^\s*(?:create_table|add_index|add_foreign_key|add_check_constraint)[ (]+["':](\w+)/,
  prisma: /^\s*(?:model|enum|view|type)\s+(\w+)\s*\{/,
  sql: new RegExp(
    String.raw`^\s*(?:(?:create|alter) (?:\w+ )?table|create (?:unique )?index .*?\bon) ${SQL_NAME}`,
    'i',
  ),
};

export function readTables(path: string, extension: string, text: string): TableStatement[] {
  const lines = splitLines(text);
  return lines.flatMap((line, index) => {
    const opening = line.slice(0, LONGEST_OPENING).replace(/\s+/g, ' ');
    const table = OPENINGS[extension]?.exec(opening)?.[1];
    if (table === undefined) return [];
    const range: Range = [index + 1, endOf(lines, index + 1, extension)];
    return [{ path, table, range, lines: lines.slice(index, range[1]) }];
  });
}

function endOf(lines: readonly string[], start: number, extension: string): number {
  const rest = lines.slice(start - 1, start + LONGEST_STATEMENT);
  if (extension === 'rb' && !/\bdo\b/.test(rest[0] ?? '')) return start;
  const closing = { rb: /^\s*end\b/, prisma: /^\s*\}/ }[extension] ?? /;\s*(?:--.*)?$/;
  return (
    start +
    Math.max(
      0,
      rest.findIndex((line) => closing.test(line)),
    )
  );
}

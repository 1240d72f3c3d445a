import { plainLine } from './plain-text.js';

/** Rows in aligned columns. Those from `firstNumeric` on are set flush right. */
export function renderTable(rows: readonly (readonly string[])[], firstNumeric = Infinity): string {
  const cells = rows.map((row) => row.map(plainLine));
  const widthOf = (column: number): number =>
    Math.max(...cells.map((row) => row[column]?.length ?? 0));
  const widths = (cells[0] ?? []).map((_cell, column) => widthOf(column));
  const align = (cell: string, column: number): string =>
    column >= firstNumeric ? cell.padStart(widths[column] ?? 0) : cell.padEnd(widths[column] ?? 0);
  return cells.map((row) => `${row.map(align).join('  ').trimEnd()}\n`).join('');
}

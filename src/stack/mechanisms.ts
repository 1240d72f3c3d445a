import { linesOf, sideOf, type ChangedFile } from '../diff/change.js';
import { groupBy } from '../support/collections.js';

/** How a file was changed without changing what it does. */
export type Mechanism = { kind: 'move' | 'format' } | { kind: 'replace'; from: string; to: string };

const FEWEST_REPEATS = 4;
const MOST_REPLACED_WORDS = 3;
const INDENTATION_MATTERS = /\.(?:pyi?|ya?ml|haml|slim|sass|nim|hs)$|(?:^|\/)Makefile$/i;
const IMPORT_LINE =
  /^\s*(?:$|(?:import|use|package|namespace|using|#include|require(?:_relative)?)\b|from \S+ import\b|(?:export\b.*|\}) from ["']|.*\brequire\(["']|(?:\w+ )?"[\w./-]+"$)/;
const TOKEN = /[\p{ID_Continue}$]+|[^\s"';]/gu;

export function findMechanisms(files: readonly ChangedFile[]): Map<ChangedFile, Mechanism> {
  const hasMoves = files.some(({ status }) => status === 'renamed');
  const found = files.flatMap((file): [ChangedFile, Mechanism][] => {
    const mechanism = mechanismOf(file, hasMoves);
    return mechanism === null ? [] : [[file, mechanism]];
  });
  // One word for another is an ordinary edit until it is repeated in many files.
  const alike = [...groupBy(found, ([, mechanism]) => JSON.stringify(mechanism)).values()];
  return new Map(
    alike.flatMap((group) =>
      group.filter(([, { kind }]) => kind !== 'replace' || group.length >= FEWEST_REPEATS),
    ),
  );
}

function mechanismOf(file: ChangedFile, hasMoves: boolean): Mechanism | null {
  if (file.status === 'added' || file.status === 'deleted' || file.kind === 'oversized')
    return null;
  if (file.hunks.length === 0) return file.status === 'renamed' ? { kind: 'move' } : null;
  return hasMoves && onlyRepointsImports(file) ? { kind: 'move' } : compareTokens(file);
}

function onlyRepointsImports(file: ChangedFile): boolean {
  const isImport = linesOf(file).every(
    ({ kind, text }) => kind === 'context' || IMPORT_LINE.test(text),
  );
  return isImport && file.additions > 0 && file.deletions > 0;
}

function compareTokens(file: ChangedFile): Mechanism | null {
  const [before, after] = [tokensOf(file, 'old'), tokensOf(file, 'new')];
  if (before.length !== after.length) return null;
  const swaps = new Map<string, string>();
  for (const [index, from] of before.entries()) {
    const to = after[index] ?? '';
    if (from === to) continue;
    const isName = [from, to].every((token) => /^[\p{ID_Start}_$]/u.test(token));
    if (!isName || (swaps.get(from) ?? to) !== to) return null;
    if (swaps.set(from, to).size > MOST_REPLACED_WORDS) return null;
  }
  const [from, to = ''] = [...swaps].sort()[0] ?? [];
  return from === undefined ? { kind: 'format' } : { kind: 'replace', from, to };
}

/** Without what formatters change: spaces, quotes, semicolons and trailing commas. */
function tokensOf(file: ChangedFile, side: 'old' | 'new'): string[] {
  const lines = file.hunks.flatMap((hunk) => sideOf(hunk, side)).map(({ text }) => text);
  const marked = INDENTATION_MATTERS.test(file.path) ? markIndentation(lines) : lines;
  return (
    marked
      .join('\n')
      .replace(/,(?=\s*[)\]}])/g, '')
      .match(TOKEN) ?? []
  );
}

/** Only the level is kept, so that a new width of indentation is still formatting. */
function markIndentation(lines: readonly string[]): string[] {
  const filled = lines.filter((line) => line.trim() !== '');
  const widths = filled.map((line) => line.search(/\S/));
  const levels = [...new Set(widths)].sort((first, second) => first - second);
  return filled.map((line, index) => `${levels.indexOf(widths[index] ?? 0)} ${line}`);
}

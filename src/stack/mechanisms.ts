import { linesOf, sideOf, type ChangedFile, type Hunk } from '../diff/change.js';
import { isCode, roleOf } from '../diff/file-role.js';
import { groupBy } from '../support/collections.js';

/** How a file was changed without changing what it does. */
export type Mechanism = { kind: 'move' | 'format' } | { kind: 'replace'; from: string; to: string };

const FEWEST_REPEATS = 4;
const MOST_REPLACED_WORDS = 3;
const INDENTATION_MATTERS = /\.(?:pyi?|ya?ml|haml|slim|sass|nim|hs)$|(?:^|\/)Makefile$/i;
const IMPORT_LINE =
  /^\s*(?:$|(?:import|use|package|namespace|using|#include|require(?:_relative)?)\b|from \S+ import\b|(?:export\b.*|\}) from ["']|.*\brequire\(["'])/;
const GO_IMPORT_LINE = /^\t(?!return )(?:\w+ )?"[\w./-]+"$/;
const NAME = /^[\p{ID_Start}_$]/u;
const TOKEN = /[\p{ID_Continue}$]+|[^\s"';]/gu;

export function findMechanisms(files: readonly ChangedFile[]): Map<ChangedFile, Mechanism> {
  const found = files.flatMap((file): [ChangedFile, Mechanism][] => {
    const mechanism = mechanismOf(file);
    return mechanism === null ? [] : [[file, mechanism]];
  });
  const alike = [...groupBy(found, ([, mechanism]) => JSON.stringify(mechanism)).values()];
  return new Map(alike.filter(isSweep).flat());
}

function isSweep(alike: readonly [ChangedFile, Mechanism][]): boolean {
  const kind = alike[0]?.[1].kind;
  if (kind === 'move' && alike.some(([{ status }]) => status === 'renamed')) return true;
  // Another name or another import is an ordinary edit until it is repeated in many files.
  if (kind !== 'format') return alike.length >= FEWEST_REPEATS;
  // Where only tests are respaced, the spaces may be what they test.
  return alike.some(([{ path }]) => roleOf(path) !== 'test');
}

function mechanismOf(file: ChangedFile): Mechanism | null {
  if (file.status === 'added' || file.status === 'deleted' || file.kind === 'oversized')
    return null;
  if (file.hunks.length === 0) return file.status === 'renamed' ? { kind: 'move' } : null;
  return onlyRepointsImports(file) ? { kind: 'move' } : compareTokens(file);
}

function onlyRepointsImports(file: ChangedFile): boolean {
  const isImport = linesOf(file).every(
    ({ kind, text }) => kind === 'context' || IMPORT_LINE.test(text) || GO_IMPORT_LINE.test(text),
  );
  return isImport && isCode(file.path) && file.additions > 0 && file.deletions > 0;
}

function compareTokens({ path, hunks }: ChangedFile): Mechanism | null {
  const swaps = new Map<string, string>();
  for (const hunk of hunks) {
    const [before, after] = [tokensOf(path, hunk, 'old'), tokensOf(path, hunk, 'new')];
    if (!onlySwapsNames(before, after, swaps)) return null;
  }
  const [from, to = ''] = [...swaps].sort()[0] ?? [];
  return from === undefined ? { kind: 'format' } : { kind: 'replace', from, to };
}

function onlySwapsNames(
  before: readonly string[],
  after: readonly string[],
  swaps: Map<string, string>,
): boolean {
  return (
    before.length === after.length &&
    before.every((from, index) => {
      const to = after[index] ?? '';
      if (from === to) return true;
      if (!NAME.test(from) || !NAME.test(to) || (swaps.get(from) ?? to) !== to) return false;
      return swaps.set(from, to).size <= MOST_REPLACED_WORDS;
    })
  );
}

/** Without what formatters change: spaces, quotes, semicolons and trailing commas. */
function tokensOf(path: string, hunk: Hunk, side: 'old' | 'new'): string[] {
  const lines = sideOf(hunk, side).map(({ text }) => text);
  const marked = INDENTATION_MATTERS.test(path) ? markIndentation(lines) : lines;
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

import { definitionAt, type Definition, type Reference } from '../code/outline.js';
import { addedLinesOf, linesOf, type ChangedFile } from '../diff/change.js';
import { groupBy, unique } from '../support/collections.js';
import type { Anchor } from './excerpt.js';
import { calledAs } from './names.js';
import type { SourceFile } from './source-file.js';

/** A piece of code whose neighbours are looked for. */
export interface Focus {
  file: SourceFile;
  /** Null for lines outside any definition. */
  definition: Definition | null;
  /** Whether those who call it may have to change with it. */
  contract: 'kept' | 'changed' | 'removed' | 'new';
  /** The names on its changed lines, and those on its other lines. */
  uses: readonly Reference[];
  otherUses: readonly Reference[];
  anchor: Anchor;
  /** Taken off the score of all that is found through it. */
  penalty: number;
}

const OTHER_USES_REACH = 10;

/** The definitions that a file's change touches. `before` is the file in the base. */
export function focusesOf(
  changed: ChangedFile,
  file: SourceFile,
  before: SourceFile | null,
): Focus[] {
  const lines = linesOf(changed).filter(
    ({ kind, text }) => kind !== 'context' && text.trim() !== '',
  );
  const added = new Set(lines.filter(({ kind }) => kind === 'added').map(({ newLine }) => newLine));
  const removed = lines.filter(({ kind }) => kind === 'removed');
  const gone = groupBy(removed, ({ oldLine }) => before && definitionAt(before.outline, oldLine));
  const present = new Set(file.outline.definitions.map(keyOf));
  const isRemoved = (old: Definition | null): old is Definition =>
    old !== null && !present.has(keyOf(old));
  const oldSignatures = new Set(
    [...gone].flatMap(([old, own]) =>
      old && own.some(({ oldLine }) => isInContract(old, oldLine)) ? [keyOf(old)] : [],
    ),
  );
  // A removal lies between two lines, and is inside a definition only if both of them are.
  const places = groupBy(lines, ({ kind, newLine }) => {
    const definition = definitionAt(file.outline, newLine);
    return kind === 'removed' &&
      definition?.line === newLine &&
      !oldSignatures.has(keyOf(definition))
      ? null
      : definition;
  });
  const usesByLine = groupBy(file.outline.references, ({ line }) => line);
  const usesOn = (numbers: number[]): Reference[] =>
    numbers.flatMap((line) => usesByLine.get(line) ?? []);

  const touched = [...places].map(([definition, own]): Focus => {
    const numbers = unique(own.map(({ newLine }) => newLine));
    return {
      file,
      definition,
      contract: definition ? contractOf(definition, added, oldSignatures) : 'kept',
      uses: usesOn(numbers.filter((line) => added.has(line))),
      otherUses:
        definition?.kind === 'function'
          ? usesOn(linesNear(numbers, definition).filter((line) => !added.has(line)))
          : [],
      anchor: { path: file.path, lines: numbers },
      penalty: 0,
    };
  });
  const lost = [...gone].flatMap(([definition, own]): Focus[] => {
    if (!isRemoved(definition)) return [];
    const anchor = { path: file.path, lines: unique(own.map(({ newLine }) => newLine)) };
    return [{ file, definition, contract: 'removed', uses: [], otherUses: [], anchor, penalty: 0 }];
  });
  return [...lost, ...touched];
}

/** The calls that a file's change removes and does not write again, with the file as it was. */
export function droppedCalls(changed: ChangedFile, file: SourceFile, before: SourceFile): Focus[] {
  const lines = linesOf(changed);
  const places = new Map(
    lines.filter(({ kind }) => kind === 'removed').map((line) => [line.oldLine, line.newLine]),
  );
  const added = new Set(addedLinesOf(changed).map(({ newLine }) => newLine));
  const written = new Set(
    file.outline.references.filter(({ line }) => added.has(line)).map(({ name }) => name),
  );
  const calls = before.outline.references.filter(
    ({ name, line, isCall }) => isCall && places.has(line) && !written.has(name),
  );
  return [...groupBy(calls, ({ line }) => definitionAt(before.outline, line)).values()].map(
    (uses) => ({
      file: before,
      definition: null,
      contract: 'kept',
      uses,
      otherUses: [],
      anchor: { path: file.path, lines: unique(uses.map(({ line }) => places.get(line) ?? 0)) },
      penalty: 0,
    }),
  );
}

function contractOf(
  definition: Definition,
  added: ReadonlySet<number>,
  oldSignatures: ReadonlySet<string>,
): Focus['contract'] {
  if (oldSignatures.has(keyOf(definition))) return 'changed';
  const { line, signatureEnd } = definition;
  const signature = Array.from({ length: signatureEnd - line + 1 }, (_, index) => line + index);
  if (signature.every((number) => added.has(number))) return 'new';
  return signature.some((number) => added.has(number)) ? 'changed' : 'kept';
}

function isInContract({ line, signatureEnd }: Definition, number: number): boolean {
  return number >= line && number <= signatureEnd;
}

function linesNear(numbers: readonly number[], { line, endLine }: Definition): number[] {
  const offsets = Array.from(
    { length: OTHER_USES_REACH * 2 + 1 },
    (_, index) => index - OTHER_USES_REACH,
  );
  const near = unique(numbers.flatMap((number) => offsets.map((offset) => number + offset)));
  return near.filter((number) => number >= line && number <= endLine);
}

function keyOf(definition: Definition): string {
  return `${definition.owner ?? ''}.${calledAs(definition)}`;
}

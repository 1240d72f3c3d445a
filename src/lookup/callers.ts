import { definitionAt, type Definition, type Reference } from '../code/outline.js';
import { roleOf } from '../diff/file-role.js';
import { groupBy, uniqueBy } from '../support/collections.js';
import { statementsAround } from './blocks.js';
import type { Found } from './callees.js';
import { SCORES, type Excerpt, type Range } from './excerpt.js';
import type { Focus } from './focus.js';
import type { Library, Wanted } from './library.js';
import { calledAs, isCommon } from './names.js';
import { closenessOf, resolve } from './resolve.js';
import { moduleOf, type SourceFile } from './source-file.js';

const MOST = { callers: 4, callersOfChanged: 8, tests: 2, usesPerFile: 40 };
const REACH = { caller: 3, test: 5 };
const LONGEST_WHOLE = 25;

interface Caller {
  file: SourceFile;
  use: Reference;
  /** What holds the use. */
  definition: Definition | null;
  closeness: number;
}

/** Whether the change itself wrote a line. Such a call is under review, and is no context. */
export type IsAdded = (path: string, line: number) => boolean;

export function wantedCallers({ file, definition }: Focus): Wanted[] {
  if (definition === null || definition.localTo !== null || !hasCallers(file, definition))
    return [];
  // A search for `get` finds everything, so its callers are sought among those who name its home.
  const name = [calledAs(definition), definition.owner, moduleOf(file.path)].find(
    (each) => each && !isCommon(each),
  );
  return name ? [{ name, from: file.path, seeks: 'uses' }] : [];
}

export function findCallers(library: Library, focus: Focus, isAdded: IsAdded): Found[] {
  const { definition, contract } = focus;
  if (definition === null || !hasCallers(focus.file, definition)) return [];
  const callers = [...library.files.values()]
    .filter(({ names }) => names.has(calledAs(definition)))
    .flatMap((file) => callersIn(library, file, focus, definition))
    .filter(({ file, use }) => !isAdded(file.path, use.line))
    .sort((first, second) => second.closeness - first.closeness);
  const byRole = groupBy(callers, ({ file }) => roleOf(file.path) === 'test');
  const isBroken = contract === 'changed' || contract === 'removed';
  // A type is named all over, and adding to it seldom concerns those places.
  const demotion = definition.kind === 'type' ? SCORES.secondLevel : 0;
  const describe = (isTest: boolean, most: number, score: number): Found[] =>
    oneEach(byRole.get(isTest) ?? [])
      .slice(0, most)
      .map((caller, rank) =>
        describeCaller(caller, focus, score - rank * (isBroken ? 1 : SCORES.repeat)),
      );
  return isBroken
    ? [
        ...describe(false, MOST.callersOfChanged, SCORES.callerOfChangedSignature),
        ...describe(true, MOST.tests, SCORES.test + SCORES.repeat),
      ]
    : [
        ...describe(false, MOST.callers, SCORES.caller - demotion),
        ...describe(true, MOST.tests, SCORES.test - demotion),
      ];
}

/** Only the test runner calls a test. */
function hasCallers(file: SourceFile, { name }: Definition): boolean {
  return roleOf(file.path) !== 'test' || !/^test/i.test(name);
}

function callersIn(
  library: Library,
  file: SourceFile,
  focus: Focus,
  definition: Definition,
): Caller[] {
  const name = calledAs(definition);
  const isOwnLine = ({ line }: Reference): boolean =>
    focus.contract !== 'removed' &&
    file === focus.file &&
    line >= definition.line &&
    line <= definition.endLine;
  return file.outline.references
    .filter(
      (use) => use.name === name && !isOwnLine(use) && (use.isCall || name === definition.name),
    )
    .slice(0, MOST.usesPerFile)
    .flatMap((use) => {
      const closeness = closenessOf(library, file, use, { file: focus.file, definition });
      const rival = closeness > 0 ? resolve(library, file, use) : null;
      const isOther = rival?.file !== focus.file || rival.definition.owner !== definition.owner;
      const meansAnother = rival !== null && isOther && rival.closeness > closeness;
      if (closeness === 0 || meansAnother) return [];
      return [{ file, use, closeness, definition: definitionAt(file.outline, use.line) }];
    });
}

/** One use of each calling function, and the first of every file before the second of any. */
function oneEach(callers: readonly Caller[]): Caller[] {
  const firsts = uniqueBy(callers, ({ definition, use }) => definition ?? use);
  return [...groupBy(firsts, ({ file }) => file).values()]
    .flatMap((inFile) => inFile.map((caller, rank) => ({ caller, rank })))
    .sort((first, second) => first.rank - second.rank)
    .map(({ caller }) => caller);
}

function describeCaller(caller: Caller, focus: Focus, score: number): Found {
  const { file, use, definition, closeness } = caller;
  const { anchor, penalty, contract } = focus;
  const isTest = roleOf(file.path) === 'test';
  const excerpt: Excerpt = {
    path: file.path,
    ranges: rangesOf(caller, isTest),
    relation: isTest ? 'tests' : 'uses',
    name: contract === 'removed' ? `the removed ${use.name}` : use.name,
    endLine: definition?.kind === 'function' ? definition.endLine : undefined,
    score: score + closeness - penalty,
    anchor,
  };
  if (isTest || definition?.kind !== 'function') return { excerpts: [excerpt], next: [] };
  const further = penalty + SCORES.secondLevel + Math.max(0, SCORES.caller - score);
  const next: Focus = {
    file,
    definition,
    contract: 'kept',
    uses: [],
    otherUses: [],
    anchor,
    penalty: further,
  };
  return { excerpts: [excerpt], next: [next] };
}

function rangesOf({ file, use, definition }: Caller, isTest: boolean): Range[] {
  const reach = isTest ? REACH.test : REACH.caller;
  if (definition === null) return [statementsAround(file.lines, use.line, reach)];
  const { line, signatureEnd, endLine } = definition;
  if (endLine - line < LONGEST_WHOLE) return [[line, endLine]];
  return [
    [line, Math.min(signatureEnd, line + 2)],
    statementsAround(file.lines, use.line, reach, [line, endLine]),
  ];
}

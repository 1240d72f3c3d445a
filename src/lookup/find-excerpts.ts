import { addedLinesOf, type Change, type ChangedFile } from '../diff/change.js';
import { roleOf } from '../diff/file-role.js';
import { uniqueBy } from '../support/collections.js';
import { findCallees, findDropped, wantedCallees, type Found } from './callees.js';
import { findCallers, wantedCallers, type IsAdded } from './callers.js';
import { enclosingExcerpts } from './enclosing.js';
import { SCORES, type Excerpt } from './excerpt.js';
import { droppedCalls, focusesOf, type Focus } from './focus.js';
import { Library, type Effort, type Wanted } from './library.js';
import { schemaExcerpts } from './schema.js';
import { languageOf, readSource } from './source-file.js';
import { sourceFilter, type Sources } from './source-filter.js';

/** Counts and not clocks bound the work, so that the same change always gets the same context. */
const CHANGED = { files: 150, characters: 1_500_000, focuses: 1000 };
const FIRST_LEVEL: Effort = { names: 80, files: 60, characters: 1_000_000 };
const SECOND_LEVEL: Effort = { names: 16, files: 16, characters: 250_000 };
const SECOND_LEVEL_FOCUSES = 16;

/** All that might be shown with these files. It names lines, and holds none of their text. */
export async function findExcerpts(
  sources: Sources,
  readable: readonly ChangedFile[],
): Promise<Excerpt[]> {
  const filter = sourceFilter(sources);
  const library = new Library(sources.change.headTree, filter);
  const files = readable
    .toSorted((first, second) => needOf(second) - needOf(first))
    .slice(0, CHANGED.files);
  const { focuses, dropped } = await readFocuses(sources.change, library, files);
  const added = new Map(
    files.map((file) => [file.path, new Set(addedLinesOf(file).map(({ newLine }) => newLine))]),
  );
  const isAdded: IsAdded = (path, line) => added.get(path)?.has(line) ?? false;

  const first = await explore(
    library,
    { up: focuses, down: focuses, dropped },
    FIRST_LEVEL,
    isAdded,
  );
  const further = { up: mostPromising(first.up), down: mostPromising(first.down) };
  const second = await explore(library, further, SECOND_LEVEL, isAdded);
  return [
    ...focuses.flatMap(enclosingExcerpts),
    ...[first.up, first.down, second.up, second.down].flat().flatMap(({ excerpts }) => excerpts),
    ...dropped.flatMap((focus) => findDropped(library, focus)),
    ...(await schemaExcerpts(sources.change.headTree, files, filter)),
  ].filter(({ score }) => score >= SCORES.least);
}

/** Existing source code has the most around it that its diff does not show. */
function needOf({ path, status }: ChangedFile): number {
  return (roleOf(path) === 'source' ? 2 : 0) + (status === 'added' ? 0 : 1);
}

async function readFocuses(
  change: Change,
  library: Library,
  files: ChangedFile[],
): Promise<{ focuses: Focus[]; dropped: Focus[] }> {
  await library.add(
    files.map(({ path }) => path),
    CHANGED.characters,
  );
  const isKnown = ({ path, status }: ChangedFile): boolean =>
    library.files.has(path) || status === 'deleted';
  const known = files.filter(isKnown);
  const shortened = known.filter(
    ({ path, deletions }) => deletions > 0 && languageOf(path) !== null,
  );
  const oldTexts = await change.baseTree.read(shortened.map(({ oldPath }) => oldPath));
  const focuses: Focus[] = [];
  const dropped: Focus[] = [];
  let left = CHANGED.characters;
  for (const changed of known) {
    const oldText = oldTexts.get(changed.oldPath);
    left -= oldText?.length ?? 0;
    const before =
      oldText !== undefined && left >= 0 ? await readSource(changed.oldPath, oldText) : null;
    const file = library.files.get(changed.path) ?? (await readSource(changed.path, ''));
    const penalty = roleOf(changed.path) === 'test' ? SCORES.fromTest : 0;
    focuses.push(...focusesOf(changed, file, before).map((focus) => ({ ...focus, penalty })));
    if (before !== null && penalty === 0) dropped.push(...droppedCalls(changed, file, before));
  }
  return { focuses: focuses.slice(0, CHANGED.focuses), dropped: dropped.slice(0, CHANGED.focuses) };
}

/** One level: up to the callers of some focuses, and down to the callees of others. */
async function explore(
  library: Library,
  { up, down, dropped = [] }: { up: Focus[]; down: Focus[]; dropped?: Focus[] },
  effort: Effort,
  isAdded: IsAdded,
): Promise<Record<'up' | 'down', Found[]>> {
  const callersOf = (...contracts: Focus['contract'][]): Wanted[] =>
    up.filter(({ contract }) => contracts.includes(contract)).flatMap(wantedCallers);
  const wanted = [
    ...callersOf('removed', 'changed'),
    ...callersOf('kept'),
    ...[...down, ...dropped].flatMap((focus) => wantedCallees(focus, focus.uses)),
    ...down.flatMap((focus) => wantedCallees(focus, focus.otherUses)),
    ...callersOf('new'),
  ];
  const distinct = uniqueBy(wanted, ({ name, seeks, from }) => `${seeks} ${name} ${from}`);
  await library.extend(distinct, effort);
  return {
    up: up.flatMap((focus) => findCallers(library, focus, isAdded)),
    down: down.flatMap((focus) => findCallees(library, focus)),
  };
}

function mostPromising(found: readonly Found[]): Focus[] {
  const ranked = found
    .flatMap(({ next }) => next)
    .sort((first, second) => first.penalty - second.penalty);
  return uniqueBy(ranked, ({ definition }) => definition).slice(0, SECOND_LEVEL_FOCUSES);
}

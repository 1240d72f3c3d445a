import { definitionsIn, type Definition } from '../code/outline.js';
import { showPath } from '../diff/show-diff.js';
import type { SearchHit } from '../git/search.js';
import type { Tree } from '../git/tree.js';
import { fence } from '../model/fence.js';
import { unique } from '../support/collections.js';
import { splitLines } from '../support/decode-text.js';
import { mayDefine } from './names.js';
import { showHits, sift, type Searched } from './search-tools.js';
import { fitRows, numberLine } from './tool-results.js';

const MOST = { files: 8, definitions: 4, lines: 120, bytes: 8000 };
const parsed = new WeakMap<Tree, Map<string, Promise<Definition[]>>>();

interface Place {
  path: string;
  text: string;
  definition: Definition;
}

/** Each definition, and then every other line that has the name as a whole word. */
export async function findSymbol({ tree, base }: Searched, given: string): Promise<string> {
  const [name = given, owner] = given
    .trim()
    .replace(/\(\)$/, '')
    .split(/\.|::|->/)
    .filter(Boolean)
    .reverse();
  const all = await tree.search({ terms: [name], wholeWords: true });
  const found = await sift(all, base);
  const own = await findPlaces(tree, name, found.hits);
  // A generated client or a vendored library may be the only place that defines it.
  const declaring = all.hits.filter(
    ({ path, text }) => found.foreign.includes(path) && mayDefine(text, name),
  );
  const places = own.length > 0 ? own : await findPlaces(tree, name, declaring);
  const owned = places.filter(({ definition }) => definition.owner === owner);
  const shown = (owned.length > 0 ? owned : places).slice(0, MOST.definitions);
  if (shown.length === 0) return showHits(tree, name, found);

  const isShown = ({ path, line }: SearchHit): boolean =>
    shown.some(
      (place) =>
        place.path === path &&
        line >= place.definition.line &&
        line <= Math.min(place.definition.endLine, place.definition.line + MOST.lines - 1),
    );
  const others = found.hits.filter((hit) => !isShown(hit));
  const definitions = fence(
    'definitions',
    shown.map((place) => showPlace(place, MOST.bytes / shown.length)).join('\n\n'),
  );
  return `${definitions}\nElsewhere:\n${await showHits(tree, name, { ...found, hits: others })}`;
}

async function findPlaces(tree: Tree, name: string, hits: readonly SearchHit[]): Promise<Place[]> {
  const likely = hits.filter(({ text }) => mayDefine(text, name));
  const paths = unique([...likely, ...hits].map(({ path }) => path)).slice(0, MOST.files);
  const places: Place[] = [];
  for (const [path, text] of await tree.read(paths)) {
    const definitions = await sharedDefinitions(tree, path, text);
    places.push(
      ...definitions
        .filter((each) => each.name === name)
        .map((definition) => ({ path, text, definition })),
    );
  }
  return places;
}

/** Readers ask for names in the same few files, and parsing is most of what a look-up costs. */
function sharedDefinitions(tree: Tree, path: string, text: string): Promise<Definition[]> {
  const byPath = parsed.get(tree) ?? new Map<string, Promise<Definition[]>>();
  const definitions = byPath.get(path) ?? definitionsIn(path, text);
  parsed.set(tree, byPath.set(path, definitions));
  return definitions;
}

function showPlace(
  { path, text, definition: { kind, line, endLine } }: Place,
  bytes: number,
): string {
  const lines = splitLines(text).slice(line - 1, endLine);
  const rows = fitRows(
    lines.slice(0, MOST.lines).map((each, index) => numberLine(line + index, each)),
    bytes,
  );
  const cut = rows.length < lines.length ? [`[Cut: read on from line ${line + rows.length}.]`] : [];
  return [`${showPath(path)}: ${kind}, lines ${line} to ${endLine}`, ...rows, ...cut].join('\n');
}

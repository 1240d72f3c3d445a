import { MASK } from '../code/secret-masker.js';
import { showPath } from '../diff/show-diff.js';
import type { SearchHit, SearchResult } from '../git/search.js';
import { LARGE_FILE_CHARACTERS, type Tree } from '../git/tree.js';
import { fence } from '../model/fence.js';
import { groupBy, sumOf, unique } from '../support/collections.js';
import { splitLines } from '../support/decode-text.js';
import { countOf, listSome } from '../support/words.js';
import { around, numbersIn, runsOf } from './excerpt.js';
import { ownHits } from './own-hits.js';
import {
  describeMissing,
  filesUnder,
  fitRows,
  fromNear,
  numberLine,
  tidyPath,
} from './tool-results.js';

export const MOST_HITS = 30;
const HITS_PER_FILE = 8;
/** The lines on either side of a hit. Few hits are an answer, and many are a list to choose from. */
const MARGIN = { ofFew: 3, ofMany: 1, few: 8 };
const NEIGHBOUR_CHARACTERS = 160;
const FOREIGN_FILES_NAMED = 3;
const INCOMPLETE =
  '[Incomplete: there was too much to search, so absence proves nothing. Narrow it.]';

/** The tree that is searched, and the one that says which files are generated. */
export interface Searched {
  tree: Tree;
  base: Tree;
}

/** A result, with the paths of the hits that were left out as not the project's own work. */
interface Sifted extends SearchResult {
  foreign: string[];
}

export async function searchText(
  { tree, base }: Searched,
  text: string,
  given = '',
): Promise<string> {
  const place = tidyPath(given);
  const paths = await tree.paths();
  const files = new Set(filesUnder(paths, place));
  if (files.size === 0) return `Nothing was searched. ${describeMissing(paths, place)}`;
  // Git is given only paths from the listing, so no pathspec of the model's reaches it.
  const isLiteral = place !== '' && [...files].every((path) => `${path}/`.startsWith(`${place}/`));
  const within = isLiteral ? [`:(top,literal)${place}`] : [];
  const { hits, isComplete } = await tree.search({ terms: [text], within });
  const found = { hits: hits.filter(({ path }) => files.has(path)), isComplete };
  const sifted = await sift(found, base);
  const isAskedFor = place !== '' && sifted.hits.length === 0;
  return showHits(tree, text, isAskedFor ? { ...found, foreign: [] } : sifted);
}

export async function sift({ hits, isComplete }: SearchResult, base: Tree): Promise<Sifted> {
  const own = await ownHits(hits, base);
  const kept = new Set(own.map(({ path }) => path));
  const foreign = unique(hits.map(({ path }) => path)).filter((path) => !kept.has(path));
  return { hits: own, isComplete, foreign };
}

export async function showHits(
  tree: Tree,
  term: string,
  { hits, isComplete, foreign }: Sifted,
): Promise<string> {
  const chosen = spread(hits);
  const blocks = await blocksOf(tree, term, chosen);
  const shown = fitRows(blocks.map(({ text }) => text));
  const left =
    hits.length - chosen.length + sumOf(blocks.slice(shown.length), ({ count }) => count);
  const parts = [
    shown.length > 0 && fence('matches', shown.join('\n\n')),
    left > 0 && `[Cut: ${left} more matches. Search a narrower text or path.]`,
    foreign.length > 0 &&
      `[Left out: ${countOf(foreign.length, 'generated, minified or vendored file')}. Search by path to see ${listSome(foreign.map(showPath), FOREIGN_FILES_NAMED)}.]`,
    !isComplete && INCOMPLETE,
  ].filter(Boolean);
  return parts.join('\n') || 'No matches. The search is literal and minds case.';
}

/** One file with many hits must not hide the others. */
function spread(hits: SearchHit[]): SearchHit[] {
  if (hits.length <= MOST_HITS) return hits;
  const files = [...groupBy(hits, ({ path }) => path).values()];
  const each = Math.max(Math.ceil(MOST_HITS / files.length), files.length > 5 ? 2 : HITS_PER_FILE);
  return files.flatMap((inFile) => inFile.slice(0, each)).slice(0, MOST_HITS);
}

/** Adjoining lines, and the number of hits among them. */
interface Block {
  text: string;
  count: number;
}

/** Lines come from the whole masked file: a line of a private key is not a secret by its looks. */
async function blocksOf(tree: Tree, term: string, hits: SearchHit[]): Promise<Block[]> {
  const texts = await tree.read(unique(hits.map(({ path }) => path)), LARGE_FILE_CHARACTERS);
  const margin = hits.length <= MARGIN.few ? MARGIN.ofFew : MARGIN.ofMany;
  return [...groupBy(hits, ({ path }) => path)].flatMap(([path, inFile]) => {
    const text = texts.get(path);
    if (text === undefined)
      return [
        { text: `${showPath(path)}: matches, but is too large to show`, count: inFile.length },
      ];
    const lines = splitLines(text);
    const matching = inFile
      .map(({ line }) => line)
      .filter((line) => lines[line - 1]?.replaceAll(MASK, '\n').includes(term));
    const rowOf = (line: number): string[] => {
      const own = lines[line - 1] ?? '';
      if (matching.includes(line))
        return [`${showPath(path)}:${numberLine(line, fromNear(term, own))}`];
      return own.trim() === '' ? [] : [numberLine(line, own, NEIGHBOUR_CHARACTERS)];
    };
    const ranges = matching.map((line) => around(line, margin));
    return runsOf(numbersIn(ranges, lines.length)).map((run) => {
      const numbers = numbersIn([run], lines.length);
      return {
        text: numbers.flatMap(rowOf).join('\n'),
        count: numbers.filter((line) => matching.includes(line)).length,
      };
    });
  });
}

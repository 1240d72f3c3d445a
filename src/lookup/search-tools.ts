import { MASK } from '../code/secret-masker.js';
import { showPath } from '../diff/show-diff.js';
import type { SearchHit, SearchResult } from '../git/search.js';
import { LARGE_FILE_CHARACTERS, type Tree } from '../git/tree.js';
import { fence } from '../model/fence.js';
import { groupBy, unique } from '../support/collections.js';
import { splitLines } from '../support/decode-text.js';
import {
  describeMissing,
  filesUnder,
  fitRows,
  fromNear,
  numberLine,
  tidyPath,
} from './tool-results.js';

const MOST_HITS = 40;
const HITS_PER_FILE = 8;
const INCOMPLETE =
  '[Incomplete: there was too much to search, so absence proves nothing. Narrow it.]';

export async function searchText(tree: Tree, text: string, given = ''): Promise<string> {
  const place = tidyPath(given);
  const paths = await tree.paths();
  const files = new Set(filesUnder(paths, place));
  if (files.size === 0) return `Nothing was searched. ${describeMissing(paths, place)}`;
  // Git is given only paths from the listing, so no pathspec of the model's reaches it.
  const isLiteral = place !== '' && [...files].every((path) => `${path}/`.startsWith(`${place}/`));
  const within = isLiteral ? [`:(top,literal)${place}`] : [];
  const { hits, isComplete } = await tree.search({ terms: [text], within });
  return showHits(tree, text, { hits: hits.filter(({ path }) => files.has(path)), isComplete });
}

export async function showHits(
  tree: Tree,
  term: string,
  { hits, isComplete }: SearchResult,
): Promise<string> {
  const chosen = spread(hits);
  const rows = await rowsOf(tree, term, chosen);
  const shown = fitRows(rows);
  const left = hits.length - chosen.length + rows.length - shown.length;
  const parts = [
    shown.length > 0 && fence('matches', shown.join('\n')),
    left > 0 && `[Cut: ${left} more matches. Search a narrower text or path.]`,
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

/** Lines come from the whole masked file: a line of a private key is not a secret by its looks. */
async function rowsOf(tree: Tree, term: string, hits: SearchHit[]): Promise<string[]> {
  const texts = await tree.read(unique(hits.map(({ path }) => path)), LARGE_FILE_CHARACTERS);
  return [...groupBy(hits, ({ path }) => path)].flatMap(([path, inFile]) => {
    const text = texts.get(path);
    if (text === undefined) return [`${showPath(path)}: matches, but is too large to show`];
    const lines = splitLines(text);
    return inFile.flatMap(({ line }) => {
      const masked = lines[line - 1] ?? '';
      if (!masked.replaceAll(MASK, '\n').includes(term)) return [];
      return [`${showPath(path)}:${numberLine(line, fromNear(term, masked.trim()))}`];
    });
  });
}

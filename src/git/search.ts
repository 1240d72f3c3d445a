import { unique } from '../support/collections.js';
import { splitLines } from '../support/decode-text.js';
import { isNotebook } from '../support/notebook.js';
import type { Grep, SearchHit, SearchResult } from './search-matches.js';
import { escapePattern, type SearchQuery } from './search-query.js';

const MOST_FILES_READ = 200;
const MOST_HITS = 50_000;

export type { SearchHit, SearchQuery, SearchResult };

export const NO_HITS: SearchResult = { hits: [], isComplete: true };

interface Searched {
  grep: Grep;
  paths(): Promise<readonly string[]>;
  read(paths: readonly string[]): Promise<Map<string, string>>;
}

/** The bytes are searched first. Where a file's text is not simply its bytes, the text is searched again. */
export async function searchTree(tree: Searched, given: SearchQuery): Promise<SearchResult> {
  const terms = given.terms.filter((term) => term.trim() !== '' && !/[\n\0]/.test(term));
  if (terms.length === 0) return NO_HITS;
  const query = { ...given, terms };
  const found = await grepAroundOutputs(tree, query);
  const matches = matcherFor(query);
  const isDoubtful = ({ path, text }: SearchHit): boolean =>
    isNotebook(path) ||
    text.includes('\uFFFD') ||
    (text.length >= 400 && /(?<![\w+/])[\w+/]{400}/.test(text)) ||
    !matches(text);
  const doubtful = unique([
    ...(await readableAmong(tree, found.files)),
    ...found.hits.filter(isDoubtful).map(({ path }) => path),
  ]);
  if (doubtful.length === 0) return { hits: found.hits, isComplete: found.isComplete };

  const texts = await tree.read(doubtful.slice(0, MOST_FILES_READ));
  const again = [...texts].flatMap(([path, whole]) =>
    splitLines(whole).flatMap((text, index) =>
      matches(text) ? { path, line: index + 1, text } : [],
    ),
  );
  const hits = [
    ...found.hits.filter(({ path, text }) => !texts.has(path) && matches(text)),
    ...again.slice(0, MOST_HITS),
  ];
  return {
    hits: hits.sort((one, other) => Number(one.path > other.path) - Number(one.path < other.path)),
    isComplete: found.isComplete && doubtful.length <= MOST_FILES_READ && again.length <= MOST_HITS,
  };
}

/** A short term stands in every plot of a notebook, and a few plots fill what a search collects. */
async function grepAroundOutputs(
  tree: Searched,
  query: SearchQuery,
): Promise<SearchResult & { files: string[] }> {
  const found = await tree.grep.lines(query);
  if (found.isComplete || !(await tree.paths()).some(isNotebook)) return found;
  const among = query.within?.length ? query.within : [':(top,icase)*.ipynb'];
  const notebooks = (await tree.grep.files({ ...query, within: among })).filter(isNotebook);
  if (notebooks.length === 0) return found;
  const within = [...(query.within ?? []), ':(top,exclude,icase)*.ipynb'];
  const { hits, isComplete, files } = await tree.grep.lines({ ...query, within });
  return { hits, isComplete, files: [...files, ...notebooks] };
}

/** Pictures match a short term by chance, and must not use up the files that may be read. */
async function readableAmong(tree: Searched, paths: readonly string[]): Promise<string[]> {
  const readable: string[] = [];
  for (let start = 0; start < paths.length; start += MOST_FILES_READ) {
    readable.push(...(await tree.read(paths.slice(start, start + MOST_FILES_READ))).keys());
    if (readable.length > MOST_FILES_READ) break;
  }
  return readable;
}

function matcherFor({ terms, wholeWords, ignoreCase }: SearchQuery): (text: string) => boolean {
  const any = terms.map(escapePattern).join('|');
  const pattern = new RegExp(wholeWords ? `(?<!\\w)(?:${any})(?!\\w)` : any, ignoreCase ? 'i' : '');
  return (text) => pattern.test(text);
}

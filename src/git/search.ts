import { unique } from '../support/collections.js';
import { splitLines } from '../support/decode-text.js';
import { isNotebook } from '../support/notebook.js';
import type { Git } from './git.js';
import {
  escapePattern,
  grepFiles,
  grepLines,
  type SearchHit,
  type SearchQuery,
  type SearchResult,
} from './grep.js';

const MOST_FILES_READ = 200;
const MOST_HITS = 50_000;

export type { SearchHit, SearchQuery, SearchResult };

export const NO_HITS: SearchResult = { hits: [], isComplete: true };

interface Searched {
  git: Git;
  revision: string;
  read(paths: readonly string[]): Promise<Map<string, string>>;
}

/** Git finds the files. Where a file's text is not simply its bytes, the text is searched again. */
export async function searchTree(tree: Searched, given: SearchQuery): Promise<SearchResult> {
  const terms = given.terms.filter((term) => term.trim() !== '' && !/[\n\0]/.test(term));
  if (terms.length === 0) return NO_HITS;
  const query = { ...given, terms };
  const found = await grepAroundOutputs(tree, query);
  const matches = matcherFor(query);
  const isDoubtful = ({ path, text }: SearchHit): boolean =>
    isNotebook(path) || /\uFFFD|[\w+/]{400}/.test(text) || !matches(text);
  const doubtful = unique([
    ...found.files,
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

/** A short term stands in every plot of a notebook, and a few plots fill what git may print. */
async function grepAroundOutputs(
  { git, revision }: Searched,
  query: SearchQuery,
): Promise<SearchResult & { files: string[] }> {
  const found = await grepLines(git, revision, query);
  if (found.isComplete) return found;
  const notebooks = (await grepFiles(git, revision, query)).filter(isNotebook);
  if (notebooks.length === 0) return found;
  const within = [...(query.within ?? []), ':(top,exclude,icase)*.ipynb'];
  const others = await grepLines(git, revision, { ...query, within });
  return { ...others, files: [...others.files, ...notebooks] };
}

function matcherFor({ terms, wholeWords, ignoreCase }: SearchQuery): (text: string) => boolean {
  const any = terms.map(escapePattern).join('|');
  const pattern = new RegExp(wholeWords ? `(?<!\\w)(?:${any})(?!\\w)` : any, ignoreCase ? 'i' : '');
  return (text) => pattern.test(text);
}

import { isCode, roleOf } from '../diff/file-role.js';
import { guessByPath, hasGeneratedHeader } from '../diff/scope/guess-origin.js';
import { readAttributes } from '../git/attributes.js';
import type { SearchHit } from '../git/search.js';
import type { Tree } from '../git/tree.js';
import { unique } from '../support/collections.js';
import { extensionOf } from '../support/paths.js';

const MINIFIABLE = /^(?:[cm]?js|css|json|map|svg|html)$/;
/** A minified file has few lines. One long line far down is data in a file that somebody wrote. */
const MINIFIED = { characters: 1000, lastLine: 100 };
const MOST_HEADERS_READ = 40;
const ROLE_ORDER = ['source', 'migration', 'config', 'manifest', 'test', 'docs'];

/**
 * The hits outside minified, generated and vendored files, with source before tests and documents.
 * What is generated is judged in `base`, so that a change cannot hide a file by marking it.
 */
export async function ownHits(hits: readonly SearchHit[], base: Tree): Promise<SearchHit[]> {
  const attributes = await readAttributes(base);
  const minified = new Set(hits.filter(isMinified).map(({ path }) => path));
  const rankOf = (path: string): number => ROLE_ORDER.indexOf(roleOf(path));
  const paths = unique(hits.map(({ path }) => path))
    .filter((path) => !minified.has(path) && guessByPath(path, attributes) === null)
    .map((path) => ({ path, rank: rankOf(path) }))
    .sort((first, second) => first.rank - second.rank)
    .map(({ path }) => path);
  const texts = await base.read(paths.filter(isCode).slice(0, MOST_HEADERS_READ));
  const places = new Map(
    paths
      .filter((path) => !hasGeneratedHeader(texts.get(path) ?? ''))
      .map((path, index) => [path, index]),
  );
  return hits
    .filter(({ path }) => places.has(path))
    .sort((first, second) => (places.get(first.path) ?? 0) - (places.get(second.path) ?? 0));
}

function isMinified({ path, line, text }: SearchHit): boolean {
  return (
    text.length > MINIFIED.characters &&
    line <= MINIFIED.lastLine &&
    MINIFIABLE.test(extensionOf(path))
  );
}

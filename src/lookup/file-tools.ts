import { showPath } from '../diff/show-diff.js';
import { LARGE_FILE_CHARACTERS, readFile, type Tree } from '../git/tree.js';
import { fence } from '../model/fence.js';
import { groupBy } from '../support/collections.js';
import { splitLines } from '../support/decode-text.js';
import { countOf } from '../support/words.js';
import {
  describeMissing,
  filesUnder,
  fitRows,
  LONE_LINE_CHARACTERS,
  MOST_LINES,
  numberLine,
  tidyPath,
} from './tool-results.js';

export const MOST_ENTRIES = 150;

export async function readLines(
  tree: Tree,
  given: string,
  from = 1,
  to = Infinity,
): Promise<string> {
  const path = tidyPath(given);
  const text = await readFile(tree, path);
  if (text === null) return describeUnreadable(await tree.paths(), path);
  const lines = splitLines(text);
  const first = Math.max(1, Math.floor(from));
  const wanted = lines.slice(first - 1, Math.max(0, to));
  if (wanted.length === 0)
    return `No lines in that range: the file has ${countOf(lines.length, 'line')}.`;

  const longest = wanted.length === 1 ? LONE_LINE_CHARACTERS : undefined;
  const rows = fitRows(
    wanted.slice(0, MOST_LINES).map((line, index) => numberLine(first + index, line, longest)),
  );
  const last = first + rows.length - 1;
  const cut = rows.length < wanted.length ? `\n[Cut: read on from line ${last + 1}.]` : '';
  const heading = `${showPath(path)}, lines ${first} to ${last} of ${lines.length}`;
  return `${heading}\n${fence('file', rows.join('\n'))}${cut}`;
}

export async function listFolder(tree: Tree, given = ''): Promise<string> {
  const place = tidyPath(given);
  const paths = await tree.paths();
  const files = filesUnder(paths, place);
  if (files.length === 0) return describeMissing(paths, place);
  const entries = files.length > MOST_ENTRIES ? foldFolders(files, place) : files.map(showPath);
  const rows = fitRows(entries.slice(0, MOST_ENTRIES));
  const left = entries.length - rows.length;
  const cut = left > 0 ? `\n[Cut: ${left} more. Name a narrower path.]` : '';
  return fence('files', rows.join('\n')) + cut;
}

function describeUnreadable(paths: readonly string[], path: string): string {
  if (paths.includes(path))
    return `That file exists, but it is a link, is not readable as text or is over ${LARGE_FILE_CHARACTERS / 2 ** 20} MB.`;
  const isFolder = path === '' || paths.some((other) => other.startsWith(`${path}/`));
  return isFolder ? 'That is a folder; use list_files.' : describeMissing(paths, path);
}

function foldFolders(files: readonly string[], place: string): string[] {
  const entryOf = (path: string): string => {
    const end = path.startsWith(place) ? path.indexOf('/', place.length + 1) : -1;
    return end < 0 ? path : path.slice(0, end + 1);
  };
  return [...groupBy(files, entryOf)].map(([entry, inside]) =>
    entry.endsWith('/')
      ? `${showPath(entry)} (${countOf(inside.length, 'file')})`
      : showPath(entry),
  );
}

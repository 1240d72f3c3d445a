import { posix } from 'node:path';
import { showPath, withGutter } from '../diff/show-diff.js';
import { matchGlobs } from '../support/globs.js';
import { nearest } from '../support/nearest.js';
import { listSome, shorten } from '../support/words.js';

export const MOST_LINES = 200;
export const RESULT_BYTES = 12_000;
const LINE_CHARACTERS = 300;

/** For a line that is asked for alone. Its bytes still fit into one result. */
export const LONE_LINE_CHARACTERS = 3600;

/** As the diff numbers an unchanged line. */
export function numberLine(number: number, text: string, longest = LINE_CHARACTERS): string {
  return withGutter(`${number} `, cutLine(text, longest));
}

export function cutLine(text: string, longest = LINE_CHARACTERS): string {
  return text.length > longest ? `${shorten(text, longest)} [line cut]` : text;
}

/** A long line from shortly before a term, which a cut at its end would otherwise hide. */
export function fromNear(term: string, text: string): string {
  const start = text.indexOf(term) - LINE_CHARACTERS / 3;
  const isHidden = text.indexOf(term) + term.length >= LINE_CHARACTERS;
  return isHidden && start > 0 ? `…${text.slice(start).replace(/^\p{Cs}/u, '')}` : text;
}

/** The first rows that fit into one result. */
export function fitRows(rows: readonly string[], bytes = RESULT_BYTES): string[] {
  let left = bytes;
  return rows.filter((row) => (left -= Buffer.byteLength(row) + 1) >= 0);
}

/** The root is the empty string. The result is only ever compared with a tree's own listing. */
export function tidyPath(path: string): string {
  return path.replace(/^(?:\.?\/)+|^\.$|\/+$/g, '');
}

/** The files that a path names: itself, what lies under it, or else what it matches as a glob. */
export function filesUnder(paths: readonly string[], place: string): readonly string[] {
  if (place === '') return paths;
  const inside = paths.filter((path) => path === place || path.startsWith(`${place}/`));
  // A run of stars between other characters backtracks without end.
  const isPlainGlob = place.length <= 200 && (place.match(/\*+/g) ?? []).length <= 4;
  return inside.length > 0 || !isPlainGlob ? inside : paths.filter(matchGlobs([place]));
}

export function describeMissing(paths: readonly string[], path: string): string {
  const name = posix.basename(path);
  const namesakes = paths.filter((other) => posix.basename(other) === name);
  const siblings = paths.filter((other) => posix.dirname(other) === posix.dirname(path));
  const near = nearest(
    name,
    siblings.map((other) => posix.basename(other)),
  );
  const guesses =
    namesakes.length > 0 ? namesakes : siblings.filter((other) => posix.basename(other) === near);
  const hint =
    guesses.length > 0
      ? `Did you mean ${listSome(guesses.map(showPath), 5)}?`
      : "Paths start at the repository's root; try list_files.";
  return `There is no ${showPath(shorten(path, 200))} in the reviewed commit. ${hint}`;
}

import { linesOf, type ChangedFile } from '../diff/change.js';
import { showPath } from '../diff/show-diff.js';
import { MOST_EDITS, traceLines, type LineOrigin } from '../git/line-history.js';
import { readFile } from '../git/tree.js';
import { fence } from '../model/fence.js';
import { splitLines } from '../support/decode-text.js';
import { isNotebook } from '../support/notebook.js';
import { countOf, listSome, shorten } from '../support/words.js';
import { changedFileAt, type Reviewed } from './change-tools.js';
import { runsOf, type Range } from './excerpt.js';
import { describeMissing, MOST_LINES, tidyPath } from './tool-results.js';

export const MOST_COMMITS = 5;
const MESSAGE_CHARACTERS = 900;
const RUNS_NAMED = 6;
const TRAILER = /^(?:[\w-]+-by|Change-Id):.*\n?/gim;
const ALL_NEW = 'The change wrote those lines, so they have no earlier history.';
const UNTRACED = `not known. They are older than a shallow clone's history, or than the file's last ${MOST_EDITS} edits.`;

/** Why lines were written. They are numbered as after the change, and take in what it removed there. */
export async function blame(
  { change, masker }: Reviewed,
  given: string,
  from: number,
  to = from,
): Promise<string> {
  const file = changedFileAt(change, tidyPath(given));
  if (file?.status === 'added') return ALL_NEW;
  const path = file?.oldPath ?? tidyPath(given);
  const paths = await change.baseTree.paths();
  if (!paths.includes(path)) return describeMissing(paths, path);
  const text = await readFile(change.baseTree, path);
  if (text === null || isNotebook(path)) return 'The lines of such a file cannot be traced.';

  const asked: Range = [Math.max(1, Math.floor(from)), Math.floor(Math.max(1, from, to))];
  const [first, end] = file && file.status !== 'deleted' ? rangeInBase(file, asked) : asked;
  if (end < first) return ALL_NEW;
  const last = Math.min(end, first + MOST_LINES - 1, splitLines(text).length);
  if (last < first) return 'No lines in that range.';
  const git = (await change.fetchHistory?.(path)) ?? change.git;
  if (git === undefined) return 'No history is at hand.';

  const origins = await traceLines(git, change.base, path, [first, last]);
  const known = origins.filter(({ commit }) => commit !== null);
  const unknown = origins.flatMap(({ commit, lines }) => (commit === null ? lines : []));
  const entries: string[] = [];
  for (const origin of known.slice(0, MOST_COMMITS)) entries.push(await showOrigin(origin, masker));
  const left = known.length - entries.length;
  return [
    `${showPath(path)}, lines ${first} to ${last} as numbered before the change`,
    entries.length > 0 && fence('commits', entries.join('\n\n')),
    unknown.length > 0 && `Lines ${showRuns(unknown)}: ${UNTRACED}`,
    left > 0 && `[Cut: ${countOf(left, 'older commit')}. Name fewer lines.]`,
  ]
    .filter(Boolean)
    .join('\n');
}

/** Removed lines show no number, so a range that holds or touches their place includes them. */
function rangeInBase(file: ChangedFile, [first, last]: Range): Range {
  const lines = linesOf(file);
  const growthBefore = (line: number): number =>
    lines.filter(({ kind, newLine }) => kind === 'added' && newLine < line).length -
    lines.filter(({ kind, newLine }) => kind === 'removed' && newLine < line).length;
  const added = new Set(lines.filter(({ kind }) => kind === 'added').map(({ newLine }) => newLine));
  let start = first;
  // What a run of added lines replaces stands before the first of them.
  while (added.has(start) && added.has(start - 1)) start -= 1;
  const removedAfter = added.has(last + 1)
    ? 0
    : lines.filter(({ kind, newLine }) => kind === 'removed' && newLine === last + 1).length;
  return [start - growthBefore(start), last - growthBefore(last + 1) + removedAfter];
}

/** A message is masked whole, because a secret that is cut short is no longer recognised. */
async function showOrigin(
  { commit, lines }: LineOrigin,
  masker: Reviewed['masker'],
): Promise<string> {
  const message = (await masker.mask(commit?.message ?? '')).replace(TRAILER, '').trim();
  const heading = `## Lines ${showRuns(lines)}: ${commit?.id.slice(0, 10)}, ${commit?.day}`;
  return `${heading}\n${shorten(message, MESSAGE_CHARACTERS)}`;
}

function showRuns(lines: readonly number[]): string {
  const runs = runsOf(lines).map(([first, last]) =>
    first < last ? `${first}-${last}` : `${first}`,
  );
  return listSome(runs, RUNS_NAMED);
}

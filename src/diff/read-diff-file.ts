import { stripVTControlCharacters } from 'node:util';
import { EMPTY_TREE } from '../git/tree.js';
import { normaliseLineEnds } from '../support/decode-text.js';
import { UsageError } from '../support/errors.js';
import { omitBlobs } from '../support/omit-blobs.js';
import type { Change, ChangedFile } from './change.js';
import { changedFileFrom } from './changed-file.js';
import { joinSeries, joinTypeChanges, type Step } from './join-series.js';
import { parsePatch, type PatchSection } from './parse-patch.js';
import { namesIn } from './section-names.js';

export const MAX_DIFF_FILE_BYTES = 128 * 2 ** 20;

/** `diff -N` and Bazaar date a file that does not exist at the epoch. */
const ABSENT_SIDE = String.raw`(?:/dev/null\s*$|/dev/null\t|.*\t(?:1970-01-01|1969-12-31) )`;
const STATUS_LINES: readonly [ChangedFile['status'], RegExp][] = [
  ['added', new RegExp(`^(?:new file mode |--- ${ABSENT_SIDE})`, 'm')],
  ['deleted', new RegExp(String.raw`^(?:deleted file mode |\+\+\+ ${ABSENT_SIDE})`, 'm')],
  ['renamed', /^rename to /m],
  ['copied', /^copy to /m],
];
/** How `git log` and `git show` start a commit, in full or on one line. */
const LOG_ENTRY = /^(?:commit )?[\da-f]{7,64}(?: |\r?$)/m;
const MAIL = /^From [\da-f]{40,64} /m;
const REMEDY = 'Write it with "git diff BASE...HEAD > FILE".';

/** The change in a unified diff. There is no repository, so only its own lines can be read. */
export function readDiffFile(text: string, name: string): Change {
  const patch = omitBlobs(asGitWroteIt(text));
  const sections = parsePatch(patch, name);
  if (sections.length === 0 && text.trim() !== '') {
    throw new UsageError(`${name} is not a unified diff.`, REMEDY);
  }
  const steps = joinTypeChanges(sections.map((section) => describeSection(section, name)));
  return {
    subject: name,
    base: 'diff',
    head: 'diff',
    title: '',
    description: '',
    commits: [],
    files: asOneChange(steps, patch, name),
    baseTree: EMPTY_TREE,
    headTree: EMPTY_TREE,
  };
}

function asGitWroteIt(text: string): string {
  const lines = text.includes('\n') ? text : normaliseLineEnds(text);
  // eslint-disable-next-line no-control-regex -- the escape that starts a colour
  const isColoured = /^(?:\u001b\[[\d;]*m)+(?:diff|---|@@) /m.test(lines);
  return isColoured ? stripVTControlCharacters(lines) : lines;
}

function describeSection(section: PatchSection, name: string): Step {
  const names = namesIn(section.header);
  if (names === null) {
    throw new UsageError(`${name} names no file in "${section.header[0] ?? ''}".`, REMEDY);
  }
  const header = section.header.join('\n');
  const [, from, to, mode] = /^index (\w+)\.\.(\w+)(?: (\d+))?/m.exec(header) ?? [];
  const file = changedFileFrom([section], {
    ...names,
    status: STATUS_LINES.find(([, line]) => line.test(header))?.[0] ?? 'modified',
    oldMode: /^(?:old|deleted file) mode (\d+)/m.exec(header)?.[1] ?? mode,
    newMode: /^(?:new|new file) mode (\d+)/m.exec(header)?.[1] ?? mode,
  });
  return { file, blobs: from === undefined || to === undefined ? null : { from, to } };
}

/** Mail runs from the oldest commit and a log from the newest, unless either was reversed. */
function asOneChange(steps: Step[], patch: string, name: string): ChangedFile[] {
  const orders = runsBackwards(patch) ? [steps.toReversed(), steps] : [steps, steps.toReversed()];
  const positions = new Map(steps.map(({ file }, index) => [file.path, index]));
  const byPosition = (first: ChangedFile, second: ChangedFile): number =>
    (positions.get(first.path) ?? 0) - (positions.get(second.path) ?? 0);
  let misfit = '';
  for (const order of orders) {
    const joined = joinSeries(order);
    if (typeof joined !== 'string') return joined.sort(byPosition);
    misfit ||= joined;
  }
  // In one diff, two files may trade names.
  const files = steps.map(({ file }) => file);
  if (new Set(files.map(({ path }) => path)).size === files.length) return files;
  throw new UsageError(
    `${name} changes ${misfit} more than once, in patches that do not follow one another.`,
    REMEDY,
  );
}

function runsBackwards(patch: string): boolean {
  if (MAIL.test(patch) || !LOG_ENTRY.test(patch)) return false;
  const dates = Array.from(patch.matchAll(/^(?:Commit)?Date: +(.+)/gm), ([, date = '']) =>
    Date.parse(date),
  );
  const isOldestFirst = (dates[0] ?? NaN) < (dates.at(-1) ?? NaN);
  return !isOldestFirst;
}

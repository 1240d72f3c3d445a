import { addedLinesOf, linesOf, type ChangedFile, type DiffLine } from '../diff/change.js';
import { roleOf } from '../diff/file-role.js';
import { readFile, type Tree } from '../git/tree.js';
import { splitLines } from '../support/decode-text.js';
import type { Rule, RuleHit } from './rule.js';

const OPENING = /^<{7}(?: |$)/;
const CLOSING = /^>{7} \S/;
const FENCE = /^\s*(?:```|~~~)/;
/** Test data and patches hold conflicts on purpose; `SEARCH` and `REPLACE` are an edit format. */
const SAMPLE_FILE =
  /(?:^|\/)(?:testdata|fixtures?|__fixtures__|__snapshots__)\/|\.(?:diff|patch|snap)$/;
const EDIT_FORMAT = /^[<>]{7} (?:SEARCH|REPLACE|ORIGINAL|UPDATED)\b/;

export const conflictMarkers: Rule = {
  name: 'conflict-markers',
  description: 'A marker of an unresolved merge conflict on an added line.',
  alsoReads: 'generated',
  async check({ headTree }, { files }) {
    const checked = files.filter(({ path }) => !SAMPLE_FILE.test(path));
    return (await Promise.all(checked.map((file) => checkFile(file, headTree)))).flat();
  },
};

/** One hit for each conflict: its opening marker, or a closing one that was left behind. */
async function checkFile(file: ChangedFile, head: Tree): Promise<RuleHit[]> {
  const markers = addedLinesOf(file).filter(({ text }) => isMarker(text));
  const mayHoldExamples = markers.length > 0 && roleOf(file.path) === 'docs';
  const examples = mayHoldExamples ? await findNewExamples(file, head) : [];
  const isInExample = ({ newLine }: DiffLine): boolean =>
    examples.some(({ first, last }) => first < newLine && newLine < last);
  return markers
    .filter(
      ({ text }, index) => OPENING.test(text) || !OPENING.test(markers[index - 1]?.text ?? ''),
    )
    .filter((line) => !isInExample(line))
    .map((line) => hit(file.path, line));
}

function isMarker(text: string): boolean {
  return (OPENING.test(text) || CLOSING.test(text)) && !EDIT_FORMAT.test(text);
}

/** Code blocks that the change adds whole. Git leaves real conflicts in the blocks that existed. */
async function findNewExamples(
  file: ChangedFile,
  head: Tree,
): Promise<{ first: number; last: number }[]> {
  const text = await readFile(head, file.path);
  // Only the whole file tells an opening fence from a closing one.
  const lines =
    text === null
      ? linesOf(file).filter(({ kind }) => kind !== 'removed')
      : splitLines(text).map((line, index) => ({ text: line, newLine: index + 1 }));
  const fences = lines.filter((line) => FENCE.test(line.text)).map(({ newLine }) => newLine);
  const added = new Set(addedLinesOf(file).map(({ newLine }) => newLine));
  return fences
    .flatMap((first, index) => (index % 2 === 0 ? { first, last: fences[index + 1] ?? 0 } : []))
    .filter(({ first, last }) => added.has(first) && added.has(last));
}

function hit(file: string, line: DiffLine): RuleHit {
  return {
    file,
    lines: [line],
    severity: 'P0',
    title: 'Unresolved merge conflict',
    why: 'Git left this marker when a merge or rebase stopped. Keep the right side of the conflict and remove the marker lines.',
  };
}

import { blankNonCode } from '../code/imports/blank.js';
import { addedLinesOf, textOf, type ChangedFile, type DiffLine } from '../diff/change.js';
import { roleOf } from '../diff/file-role.js';
import type { Tree } from '../git/tree.js';
import { isAdded, readHeadLines } from './head-lines.js';
import type { Rule, RuleHit } from './rule.js';

const OPENING = /^<{7}(?: |$)/;
const CLOSING = /^>{7} \S/;
const FENCE = /^\s*(?:```|~~~)/;
const ASCIIDOC_FENCE = /^(?:-{4,}|\.{4,})\s*$/;
/** Test data and patches hold conflicts on purpose; `SEARCH` and `REPLACE` are an edit format. */
const SAMPLE_FILE =
  /(?:^|\/)(?:testdata|fixtures?|__fixtures__|__snapshots__)\/|\.(?:diff|patch|snap)$/;
const EDIT_FORMAT = /^[<>]{7} (?:SEARCH|REPLACE|ORIGINAL|UPDATED)\b/;

export const conflictMarkers: Rule = {
  name: 'conflict-markers',
  description: 'A marker of an unresolved merge conflict on an added line.',
  alsoReads: 'generated',
  staysApart: true,
  async check({ headTree }, { files }) {
    const checked = files.filter(({ path }) => !SAMPLE_FILE.test(path));
    return (await Promise.all(checked.map((file) => checkFile(file, headTree)))).flat();
  },
};

/** One hit for each conflict: its opening marker, or a closing one that was left behind. */
async function checkFile(file: ChangedFile, head: Tree): Promise<RuleHit[]> {
  const markers = addedLinesOf(file).filter(({ text }) => isMarker(text));
  if (markers.length === 0) return [];
  // Only the whole file tells where a block or a string opens and where it closes.
  const lines = (await readHeadLines([file], head)).flatMap(({ runs }) => runs.flat());
  const isDocument = roleOf(file.path) === 'docs';
  const quotations = isDocument ? codeBlocksIn(file.path, lines) : stringsIn(file.path, lines);
  // Git leaves real conflicts in the blocks that existed.
  const examples = quotations.filter((edges) => edges.every(isAdded));
  return markers
    .filter(
      ({ text }, index) => OPENING.test(text) || !OPENING.test(markers[index - 1]?.text ?? ''),
    )
    .flatMap((line) => {
      const isExample = examples.some(
        ([first, last]) => first.newLine < line.newLine && line.newLine < last.newLine,
      );
      return isExample && isDocument ? [] : hit(file.path, line, isExample);
    });
}

function isMarker(text: string): boolean {
  return (OPENING.test(text) || CLOSING.test(text)) && !EDIT_FORMAT.test(text);
}

/** The first and the last line of a quoted text. */
type Edges = [DiffLine, DiffLine];

function codeBlocksIn(path: string, lines: readonly DiffLine[]): Edges[] {
  const fence = /\.(?:adoc|asciidoc)$/i.test(path) ? ASCIIDOC_FENCE : FENCE;
  return neighbours(lines.filter(({ text }) => fence.test(text))).filter(
    (_edges, index) => index % 2 === 0,
  );
}

/** Between two lines of code that follow each other there are only strings and comments. */
function stringsIn(path: string, lines: readonly DiffLine[]): Edges[] {
  const codes = blankNonCode(path, textOf(lines)).split('\n');
  return neighbours(lines.filter((_line, index) => /\S/.test(codes[index] ?? '')));
}

function neighbours(lines: readonly DiffLine[]): Edges[] {
  return lines.flatMap((line, index): Edges[] => {
    const next = lines[index + 1];
    return next === undefined ? [] : [[line, next]];
  });
}

function hit(file: string, line: DiffLine, mayBeMeant: boolean): RuleHit {
  const cause = mayBeMeant
    ? 'Unless this text shows a conflict on purpose, git left the marker'
    : 'Git left this marker';
  return {
    file,
    lines: [line],
    severity: mayBeMeant ? 'P2' : 'P0',
    title: 'Unresolved merge conflict',
    why: `${cause} when a merge or rebase stopped. Keep the right side of the conflict and remove the marker lines.`,
  };
}

import { linesOf, type ChangedFile, type DiffLine } from '../diff/change.js';
import { roleOf } from '../diff/file-role.js';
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
  check: (change) => change.files.filter(({ path }) => !SAMPLE_FILE.test(path)).flatMap(checkFile),
};

/** One hit for each conflict: its opening marker, or a closing one that was left behind. */
function checkFile(file: ChangedFile): RuleHit[] {
  const isDocument = roleOf(file.path) === 'docs';
  const hits: RuleHit[] = [];
  let isInConflict = false;
  let isInExample = false;
  for (const line of linesOf(file)) {
    if (isDocument && line.kind === 'added' && FENCE.test(line.text)) isInExample = !isInExample;
    if (line.kind !== 'added' || EDIT_FORMAT.test(line.text)) continue;
    const opens = OPENING.test(line.text);
    if (!opens && !CLOSING.test(line.text)) continue;
    if (!isInExample && (opens || !isInConflict)) hits.push(hit(file.path, line));
    isInConflict = opens;
  }
  return hits;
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

import { SecretMasker } from '../../code/secret-masker.js';
import { sideOf, textOf, type Hunk } from '../../diff/change.js';
import { editsOf } from '../../findings/edits.js';
import type { Edit, Finding } from '../../findings/finding.js';
import { applyEdits } from '../../fixes/apply-fix.js';
import { sumOf } from '../../support/collections.js';

/** With more untouched lines between them, the edits read better as a diff. */
const MOST_LINES_BETWEEN = 12;

/** A fix of several edits as one, which covers the finding's own lines too. Null if they lie apart. */
export async function mergeEdits(finding: Finding, hunk: Hunk): Promise<Edit | null> {
  const edits = editsOf(finding);
  if (finding.side === 'old' || edits.some(({ file }) => file !== finding.file)) return null;
  const line = Math.min(finding.line, ...edits.map((edit) => edit.line));
  const endLine = Math.max(finding.endLine, ...edits.map((edit) => edit.endLine));
  const length = endLine - line + 1;
  const between = length - sumOf(edits, (edit) => edit.endLine - edit.line + 1);
  const shown = sideOf(hunk, 'new');
  const rows = shown.filter(({ number }) => number >= line && number <= endLine);
  if (between > MOST_LINES_BETWEEN || rows.length < length) return null;

  // These lines are GitHub's, so they are neither masked nor decoded as the review's were.
  const [quote, whole] = [textOf(rows), textOf(shown)];
  if (/[\r\uFFFD]/.test(quote)) return null;
  if ((await new SecretMasker().mask(whole, finding.file)) !== whole) return null;
  const inRange = edits.map((edit) => ({
    ...edit,
    line: edit.line - line + 1,
    endLine: edit.endLine - line + 1,
  }));
  if (inRange.some((edit) => textOf(rows.slice(edit.line - 1, edit.endLine)) !== edit.quote)) {
    return null;
  }
  const fix = applyEdits(`${quote}\n`, inRange);
  // A suggestion cannot tell one blank line from none.
  return fix === '\n' ? null : { file: finding.file, line, endLine, quote, fix: fix.slice(0, -1) };
}

import { posix } from 'node:path';
import { linesOf, type Change, type ChangedFile } from '../../diff/change.js';
import { stemOf } from '../../diff/file-role.js';
import { withoutFix, type Finding } from '../../findings/finding.js';
import { digestQuote } from '../../findings/identity.js';
import { distinctiveNames } from '../verify/search-claim.js';
import { followFinding } from './follow-finding.js';
import type { EarlierFinding, LastReview } from './history.js';

/** An earlier finding, at the lines that it has now. */
export interface Carried extends EarlierFinding {
  /** The code that it quoted when it was last seen. */
  earlierQuote: string;
  /** `gone` if its file has been deleted, and its code has not turned up elsewhere. */
  code: 'unchanged' | 'edited' | 'gone';
}

/** Moves the last review's findings to this head, and marks those that the push may have fixed. */
export async function carryFindings(last: LastReview, change: Change): Promise<Carried[]> {
  const existing = new Set(await change.headTree.paths());
  const carried: Carried[] = [];
  for (const finding of last.findings) {
    const { place, isEdited } = await followFinding(finding, last.changes, change);
    const moved = { ...(isEdited ? withoutFix(finding) : finding), ...place };
    const isGone = place.side === 'new' && !existing.has(place.file);
    const standing = finding.standing === 'new' ? 'open' : finding.standing;
    carried.push({
      ...moved,
      quoteDigest: place.quote === '' ? finding.quoteDigest : digestQuote(place.quote),
      standing: isEdited || mayBeAffected(moved, last) ? 'unjudged' : standing,
      earlierQuote: isEdited ? finding.quote : place.quote,
      code: isGone ? 'gone' : isEdited ? 'edited' : 'unchanged',
    });
  }
  return carried;
}

/** Leaves behind what only the history needs to know. */
export function asFinding(carried: Carried): Finding {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- named to be left out
  const { quoteDigest, isPreExisting, earlierQuote, code, ...finding } = carried;
  return finding;
}

/** A fix may lie elsewhere: in a caller, a setting or a test. For a blocking finding, anywhere. */
function mayBeAffected(finding: EarlierFinding, { changes }: LastReview): boolean {
  if (finding.isPreExisting) return false;
  if (changes === null) return true;
  const names = distinctiveNames(finding);
  const isRelated = (file: ChangedFile): boolean =>
    posix.dirname(file.path) === posix.dirname(finding.file) ||
    stemOf(file.path) === stemOf(finding.file) ||
    linesOf(file).some(({ text }) => names.some((name) => text.includes(name)));
  return changes.authored.some((file) => finding.blocking || isRelated(file));
}

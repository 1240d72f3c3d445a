import type { Change } from '../../diff/change.js';
import { withoutFix, type Edit } from '../../findings/finding.js';
import { digestQuote } from '../../findings/identity.js';
import { followFinding } from './follow-finding.js';
import type { EarlierFinding, LastReview } from './history.js';

/**
 * Moves the further edits of a finding whose own code now stands in `file`. If one of them has lost
 * its lines, the whole fix is withdrawn.
 */
export async function followFix(
  finding: EarlierFinding,
  file: string,
  changes: LastReview['changes'],
  change: Change,
): Promise<EarlierFinding> {
  if (finding.edits === undefined) return finding;
  const edits: Edit[] = [];
  for (const edit of finding.edits) {
    const quoted = {
      ...finding,
      ...edit,
      side: 'new' as const,
      quoteDigest: digestQuote(edit.quote),
    };
    const { place, isEdited } = await followFinding(quoted, changes, change);
    // An import is of no use in a file that the code has left, nor in one that only has its like.
    const renamed = changes?.all.find(({ oldPath }) => oldPath === edit.file)?.path ?? edit.file;
    const isInItsFile = place.file === (edit.file === finding.file ? file : renamed);
    // Without the earlier commits, a copy elsewhere cannot be told from a move.
    const isTraced = changes !== null || place.line === edit.line;
    if (isEdited || place.quote !== edit.quote || !isInItsFile || !isTraced) {
      return withoutFix(finding);
    }
    edits.push({ ...edit, file: place.file, line: place.line, endLine: place.endLine });
  }
  return { ...finding, edits };
}

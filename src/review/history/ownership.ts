import { linesOf, type Change, type ChangedFile } from '../../diff/change.js';
import type { Finding, Location } from '../../findings/finding.js';
import { distinctiveNames } from '../../panel/verify/search-claim.js';
import { concernsPush, isInHunk } from './concerns-push.js';
import type { EarlierFinding, LastReview } from './history.js';

/** One finding as it was stored, and where its code is at this head. */
interface Versions {
  before: EarlierFinding;
  now: Finding;
  isEdited: boolean;
  hasThread: boolean;
}

/** Whether a change adds or removes any of these lines. */
export function isWrittenBy(files: readonly ChangedFile[], location: Location): boolean {
  const file = files.find(({ path }) => path === location.file);
  if (file === undefined) return false;
  if (file.kind === 'binary' || file.kind === 'oversized') return true;
  const isOld = location.side === 'old';
  return linesOf(file).some(({ kind, oldLine, newLine }) => {
    const number = isOld ? oldLine : newLine;
    const isInside = number >= location.line && number <= location.endLine;
    return isInside && kind === (isOld ? 'removed' : 'added');
  });
}

/**
 * Whether a finding is the base's now. A retarget, a restack or a merge below moves the line between
 * the base and the pull request, in either direction, while the code stays as it is.
 */
export function belongsToBase(
  versions: Versions,
  changes: LastReview['changes'],
  change: Change,
): boolean {
  const { before, now, isEdited } = versions;
  if (!before.isPreExisting) {
    return hasLeft(versions, changes, change) && !removesWhatItNames(change, now);
  }
  const wasWritten = changes !== null && isWrittenBy(changes.before, before);
  return isEdited || wasWritten || !isWrittenBy(change.files, now);
}

function hasLeft(
  { before, now, isEdited, hasThread }: Versions,
  changes: LastReview['changes'],
  { files }: Change,
): boolean {
  if (changes === null) {
    // Of the earlier diff this much is known: a thread can only have been started inside it.
    const isInDiff = files.some((file) => file.path === now.file && isInHunk(now, file));
    return hasThread && !isEdited && now.side === 'new' && !isInDiff && !isWrittenBy(files, now);
  }
  if (changes.base.length === 0) return false;
  if (!isWrittenBy(changes.before, before)) {
    const isStillConcerned = concernsPush(now, [...files, ...changes.authored]);
    return !isEdited && concernsPush(before, changes.before) && !isStillConcerned;
  }
  const isItsFile = ({ path }: ChangedFile): boolean => path === now.file || path === before.file;
  if (isEdited && changes.authored.some(isItsFile)) return false;
  // Removed lines that the base has lost too are on neither side, and so count as edited.
  return now.side === 'old' ? isEdited : !isWrittenBy(files, now);
}

/** The base may have brought a caller that the pull request still breaks. */
function removesWhatItNames({ files }: Change, finding: Finding): boolean {
  const names = distinctiveNames(finding);
  return files
    .flatMap(linesOf)
    .some(({ kind, text }) => kind === 'removed' && names.some((name) => text.includes(name)));
}

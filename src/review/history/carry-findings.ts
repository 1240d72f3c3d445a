import { posix } from 'node:path';
import { linesOf, type Change, type ChangedFile } from '../../diff/change.js';
import { stemOf } from '../../diff/file-role.js';
import { withoutFix, type Finding } from '../../findings/finding.js';
import { digestQuote } from '../../findings/identity.js';
import { distinctiveNames } from '../../panel/verify/search-claim.js';
import type { Reads } from '../material.js';
import { followFinding } from './follow-finding.js';
import { followFix } from './follow-fix.js';
import { isBlocker, type EarlierFinding, type History, type LastReview } from './history.js';
import { filesAbout } from './mentions.js';
import { belongsToBase } from './ownership.js';

/** An earlier finding, at the lines that it has now. */
export interface Carried extends EarlierFinding {
  /** The code that it quoted when it was last seen. */
  earlierQuote: string;
  /**
   * `gone` if its file has been deleted, and its code has not turned up elsewhere. `in-base` if the
   * base has taken over its change, and no lines are left to list it at.
   */
  code: 'unchanged' | 'edited' | 'gone' | 'in-base';
  /** It is judged even if a persona finds it again, since a persona sees only the diff. */
  isInDoubt?: boolean;
  /** Only one that was closed, and may be back, has this. */
  closedBecause?: string;
}

/** Moves the earlier findings to this head, and marks those that may have been fixed since. */
export async function carryFindings(
  history: History,
  review: Reads<'last' | 'change' | 'fromBase' | 'settings'>,
): Promise<Carried[]> {
  const { last, change, settings } = review;
  const carried: Carried[] = [];
  const earlier = [
    ...(last?.findings ?? []).map((finding) => ({ finding, changes: last?.changes ?? null })),
    ...(history.lost ?? []).map((finding) => ({ finding, changes: null })),
  ];
  const existing = new Set(earlier.length > 0 ? await change.headTree.paths() : []);
  for (const { finding, changes } of earlier) {
    const moved = await move(finding, changes, { history, change, existing });
    const blocks = isBlocker(moved, settings.gate) && !moved.isPreExisting;
    const isInDoubt = blocks && isDoubted(moved, history, review.fromBase);
    const isNewlyCounted = last?.isInvalidated === true || finding.isPreExisting;
    const isDue = isInDoubt || (blocks && isNewlyCounted) || mayBeAffected(moved, changes, blocks);
    carried.push({ ...moved, isInDoubt, standing: isDue ? 'unjudged' : moved.standing });
  }
  return carried;
}

/** On request, and when the base has changed something that the finding names. */
function isDoubted(finding: Finding, { reading }: History, fromBase: ChangedFile[]): boolean {
  return reading === 'full' || filesAbout(finding, fromBase).length > 0;
}

/** Leaves behind what only the history needs to know. */
export function asFinding(carried: Carried): Finding {
  /* eslint-disable @typescript-eslint/no-unused-vars -- named to be left out */
  const { quoteDigest, isPreExisting, earlierQuote, code, isInDoubt, closedBecause, ...finding } =
    carried;
  /* eslint-enable @typescript-eslint/no-unused-vars */
  return finding;
}

async function move(
  before: EarlierFinding,
  changes: LastReview['changes'],
  context: { history: History; change: Change; existing: ReadonlySet<string> },
): Promise<Carried> {
  const { history, change, existing } = context;
  const { place, isEdited } = await followFinding(before, changes, change);
  const kept = isEdited ? withoutFix(before) : await followFix(before, place.file, changes, change);
  const now = { ...kept, ...place };
  const isGone = place.side === 'new' && !existing.has(place.file);
  const hasThread = history.known.some(({ id }) => id === before.id);
  const isInBase =
    isGone || history.decisions.dismissals.has(before.id)
      ? before.isPreExisting
      : belongsToBase({ before, now, isEdited, hasThread }, changes, change);
  const isUnlisted = isInBase && isEdited && !before.isPreExisting;
  const standing = before.standing === 'new' ? 'open' : before.standing;
  return {
    ...now,
    isPreExisting: isInBase && !isUnlisted,
    quoteDigest: place.quote === '' ? before.quoteDigest : digestQuote(place.quote),
    standing: isEdited ? 'unjudged' : before.isPreExisting && !isInBase ? 'new' : standing,
    earlierQuote: isEdited ? before.quote : place.quote,
    code: isGone ? 'gone' : isUnlisted ? 'in-base' : isEdited ? 'edited' : 'unchanged',
  };
}

/** A fix may lie elsewhere: in a caller, a setting or a test. For a blocking finding, anywhere. */
function mayBeAffected(
  finding: EarlierFinding,
  changes: LastReview['changes'],
  blocks: boolean,
): boolean {
  if (finding.isPreExisting) return false;
  if (changes === null) return true;
  const names = distinctiveNames(finding);
  const isRelated = (file: ChangedFile): boolean =>
    posix.dirname(file.path) === posix.dirname(finding.file) ||
    stemOf(file.path) === stemOf(finding.file) ||
    linesOf(file).some(({ text }) => names.some((name) => text.includes(name)));
  return changes.authored.some((file) => blocks || isRelated(file));
}

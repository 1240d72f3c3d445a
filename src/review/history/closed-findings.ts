import type { Settings } from '../../config/settings.js';
import type { Change, ChangedFile } from '../../diff/change.js';
import { withoutFix } from '../../findings/finding.js';
import { digestQuote, placeId } from '../../findings/identity.js';
import { locationKey, splitPlaces } from '../../findings/places.js';
import type { ClosedFinding, FixedFinding } from '../../report/report.js';
import { uniqueBy } from '../../support/collections.js';
import { shorten } from '../../support/words.js';
import type { Reads } from '../material.js';
import type { Carried } from './carry-findings.js';
import { findAgain } from './follow-finding.js';
import { isBlocker, type EarlierFinding, type History } from './history.js';
import { filesAbout } from './mentions.js';
import { isWrittenBy } from './ownership.js';

const MOST_REMEMBERED = 30;
const LEFT_OUT = 'The settings or the base branch took it out of the review.';

/**
 * The closed blockers that may be back, as after a revert: their code is there, and something has
 * happened to it. They are judged whether or not a persona finds them a second time.
 */
export async function recallFindings(
  history: History,
  review: Reads<'change' | 'last' | 'fromBase'>,
  carried: readonly Carried[],
): Promise<Carried[]> {
  if (history.reading === 'replay') return [];
  const recalled: Carried[] = [];
  for (const closed of history.closed ?? []) {
    const finding = await locate(closed, review.change);
    if (finding === null || !mayBeBack(finding, history, review)) continue;
    // A persona cannot see a cure that only the base's tip has, and nor can the verifier.
    recalled.push({ ...finding, isInDoubt: filesAbout(finding, review.fromBase).length > 0 });
  }
  const defects = uniqueBy([...carried, ...recalled], (each) => locationKey(each) + each.title);
  return uniqueBy([...carried, ...defects], ({ id }) => id).slice(carried.length);
}

async function locate(closed: ClosedFinding, change: Change): Promise<Carried | null> {
  const { reason, isWritten, ...finding } = closed;
  const place = await findAgain(finding, change);
  if (place === null || (isWritten && !isWrittenBy(change.files, place))) return null;
  return {
    ...finding,
    ...place,
    standing: 'unjudged',
    isPreExisting: false,
    earlierQuote: '',
    code: 'unchanged',
    closedBecause: reason,
  };
}

function mayBeBack(
  finding: Carried,
  { reading }: History,
  { last, fromBase }: Reads<'last' | 'fromBase'>,
): boolean {
  if (reading === 'full' || !last?.changes || last.isInvalidated) return true;
  return filesAbout(finding, [...last.changes.authored, ...fromBase]).length > 0;
}

/** What to remember after this review, the latest first. Rules need no memory: they miss nothing. */
export function rememberClosed(
  { listed, fixed }: { listed: ReadonlySet<string>; fixed: readonly FixedFinding[] },
  { last, lost = [], closed = [] }: History,
  gate: Settings['gate'],
): ClosedFinding[] {
  const reasons = new Map(fixed.map(({ id, reason }) => [id, reason]));
  const leaving = [...(last?.findings ?? []), ...lost]
    .filter((finding) => finding.source === 'panel' && isBlocker(finding, gate))
    .flatMap((finding) => {
      const places = splitPlaces(finding);
      const isIdFree = !places.some(({ id }) => listed.has(id));
      return places
        .filter(({ id }) => !listed.has(id))
        .map((place) => {
          const quoteDigest =
            place.quote === finding.quote ? place.quoteDigest : digestQuote(place.quote);
          // The ids of places go by position, so the next review would give this one to another.
          const id =
            isIdFree && place.id === finding.id
              ? place.id
              : placeId(finding.id + place.file, place.line);
          const reason = reasons.get(place.id) ?? LEFT_OUT;
          return { ...inBrief(place, last?.changes?.before), id, quoteDigest, reason };
        });
    });
  const older = closed
    .filter(({ id }) => !listed.has(id))
    .map((each) => ({ ...each, reason: reasons.get(each.id) ?? each.reason }));
  const all = uniqueBy([...leaving, ...older], ({ id, quoteDigest }) => id + quoteDigest);
  return all.slice(0, MOST_REMEMBERED);
}

function inBrief(
  { isPreExisting, ...finding }: EarlierFinding,
  earlierDiff: readonly ChangedFile[] | undefined,
): Omit<ClosedFinding, 'reason'> {
  const isWritten = isPreExisting || !earlierDiff || isWrittenBy(earlierDiff, finding);
  const why = shorten(finding.why, 600);
  return { ...withoutFix(finding), why, quote: '', evidence: [], notes: [], isWritten };
}

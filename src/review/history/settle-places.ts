import type { Finding } from '../../findings/finding.js';
import { digestQuote } from '../../findings/identity.js';
import { splitPlaces } from '../../findings/places.js';
import { removalOf, type FixedFinding } from '../../report/report.js';
import { uniqueBy } from '../../support/collections.js';
import { countOf } from '../../support/words.js';
import type { EarlierFinding, History } from './history.js';
import { joinPlaces, type Ties } from './join-places.js';
import { withProgress } from './progress-note.js';
import {
  settleFindings,
  type SaidAndUnchecked,
  type Settled,
  type SettlingInputs,
} from './settle-findings.js';

/**
 * Settles each place of a defect as a finding of its own, and joins the places only afterwards. So a
 * wrong join loses nothing: a finding is fixed or refuted only when every one of its places is.
 */
export async function settlePlaces(
  said: SaidAndUnchecked,
  review: SettlingInputs,
): Promise<Settled> {
  const { last } = review;
  const lost = review.history?.lost ?? [];
  const findingIds = new Map(
    [...(last?.findings ?? []), ...lost].flatMap((finding) =>
      splitPlaces(finding).map((place) => [place.id, finding.id] as const),
    ),
  );
  const history = review.history && withDismissedPlaces(review.history, findingIds);
  const settled = await settleFindings(said, {
    ...review,
    history: history && { ...history, lost: lost.flatMap(splitEarlier) },
    last: last && { ...last, findings: last.findings.flatMap(splitEarlier) },
  });
  return joinSettled(settled, {
    findingIds,
    known: new Set(history?.known.map(({ id }) => id)),
    isDismissed: (id) => history?.decisions.dismissals.has(id) ?? false,
  });
}

function splitEarlier(finding: EarlierFinding): EarlierFinding[] {
  return splitPlaces(finding).map((place) =>
    place.quote === finding.quote ? place : { ...place, quoteDigest: digestQuote(place.quote) },
  );
}

function withDismissedPlaces(history: History, findingIds: Ties['findingIds']): History {
  const dismissals = new Map(history.decisions.dismissals);
  for (const [placeId, findingId] of findingIds) {
    const signed = dismissals.get(findingId);
    if (signed) dismissals.set(placeId, signed);
  }
  return { ...history, decisions: { ...history.decisions, dismissals } };
}

function joinSettled(settled: Settled, ties: Ties): Settled {
  const own = joinPlaces(settled.findings, ties);
  const preExisting = joinPlaces(settled.preExisting, ties);
  const open = new Set(own.findings.map(({ id }) => id));
  const cured = settled.fixed.map((each) => ({
    ...each,
    id: ties.findingIds.get(each.id) ?? each.id,
  }));
  const duplicates = [...own.joined, ...preExisting.joined].map(({ copy, leader }) =>
    removalOf(copy, 'duplicate', `another place of "${leader.title}"`),
  );
  return {
    ...settled,
    findings: own.findings.map((finding) => withCuredPlaces(finding, cured)),
    preExisting: preExisting.findings,
    fixed: uniqueBy(cured, ({ id }) => id).filter(({ id }) => !open.has(id)),
    removed: [...settled.removed, ...duplicates],
  };
}

function withCuredPlaces(finding: Finding, cured: readonly FixedFinding[]): Finding {
  if (!cured.some(({ id }) => id === finding.id)) return finding;
  const others = finding.places?.length ?? 0;
  const rest = others === 0 ? '' : ` and ${countOf(others, 'other place')}`;
  const noted = withProgress(finding, `It remains at ${finding.file}:${finding.line}${rest}.`);
  // A place that nobody has judged since the push must still be asked about.
  return finding.standing === 'unjudged' ? { ...noted, standing: 'unjudged' } : noted;
}

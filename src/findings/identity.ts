import { createHash } from 'node:crypto';
import { groupBy } from '../support/collections.js';
import type { Claim, Location } from './finding.js';
import { areNear, compareWording, normaliseCode, type Wording } from './same-defect.js';

/** An id starts with a letter that no commit id has, so GitHub links it to nothing. */
const FIRST_LETTERS = 'ghjkmnpqrstvwxyz';
const OTHER_LETTERS = '23456789bcdfghjkmnpqrstvwxz';
const ID_LENGTH = 6;

/** A finding of an earlier review. */
export interface KnownFinding extends Location, Wording, Pick<Claim, 'fingerprint'> {
  id: string;
  quoteDigest: string;
}

export function digestQuote(quote: string): string {
  return createHash('sha256').update(normaliseCode(quote)).digest('base64url').slice(0, 8);
}

/**
 * Gives each claim the id of the known finding that it repeats, or else a new one. A new id
 * depends on the file and the quoted code, not on line numbers or wording.
 */
export function assignIds(
  claims: readonly Claim[],
  known: readonly KnownFinding[],
): Map<Claim, string> {
  const ids = recognise(claims, known);
  const taken = new Set(known.map((finding) => finding.id));
  const attempts = new Map<string, number>();
  for (const claim of claims.filter((claim) => !ids.has(claim))) {
    const seed = `${claim.file}\0${digestQuote(claim.quote)}`;
    let attempt = attempts.get(seed) ?? 0;
    while (taken.has(idFrom(seed, attempt))) attempt++;
    attempts.set(seed, attempt + 1);
    taken.add(idFrom(seed, attempt));
    ids.set(claim, idFrom(seed, attempt));
  }
  return ids;
}

/** What one of a finding's other places is called while it is judged on its own. */
export function placeId(findingId: string, index: number): string {
  return idFrom(findingId, index);
}

/** Pairs claims with known findings one to one, the closest pairs first. */
function recognise(claims: readonly Claim[], known: readonly KnownFinding[]): Map<Claim, string> {
  const byFile = groupBy(known, (finding) => finding.file);
  const pairs = claims.flatMap((claim) =>
    (byFile.get(claim.file) ?? [])
      .map((finding) => ({ claim, id: finding.id, distance: distanceBetween(claim, finding) }))
      .filter(({ distance }) => distance < Infinity),
  );
  const ids = new Map<Claim, string>();
  const used = new Set<string>();
  for (const { claim, id } of pairs.sort((first, second) => first.distance - second.distance)) {
    if (ids.has(claim) || used.has(id)) continue;
    ids.set(claim, id);
    used.add(id);
  }
  return keepOrderOfCopies(ids, known);
}

/** When copies of one defect all move, the nearest line would give each its neighbour's id. */
function keepOrderOfCopies(
  ids: ReadonlyMap<Claim, string>,
  known: readonly KnownFinding[],
): Map<Claim, string> {
  const lines = new Map(known.map(({ id, line }) => [id, line]));
  const copies = groupBy(ids, ([{ file, quote, title, fingerprint }]) =>
    [file, digestQuote(quote), title, fingerprint].join('\0'),
  );
  return new Map(
    [...copies.values()].flatMap((pairs) => {
      const claims = pairs
        .map(([claim]) => claim)
        .sort((first, second) => first.line - second.line);
      const ordered = pairs
        .map(([, id]) => id)
        .sort((first, second) => (lines.get(first) ?? 0) - (lines.get(second) ?? 0));
      return claims.map((claim, index): [Claim, string] => [claim, ordered[index] ?? '']);
    }),
  );
}

function distanceBetween(claim: Claim, finding: KnownFinding): number {
  if (claim.fingerprint && finding.fingerprint && claim.fingerprint !== finding.fingerprint) {
    return Infinity;
  }
  const hasSameQuote = digestQuote(claim.quote) === finding.quoteDigest;
  if (!hasSameQuote && !areNear(claim, finding)) return Infinity;
  // On the very same code, a doubtful likeness is more often new words than a second defect.
  const accepted = hasSameQuote ? ['same', 'doubtful'] : ['same'];
  const isAlike =
    claim.title === finding.title || accepted.includes(compareWording(claim, finding));
  if (!isAlike) return Infinity;
  const differences = Number(!hasSameQuote) + Number(claim.title !== finding.title);
  return differences * 1e6 + Math.abs(claim.line - finding.line);
}

function idFrom(seed: string, attempt: number): string {
  const bytes = createHash('sha256').update(`${seed}\0${attempt}`).digest().subarray(0, ID_LENGTH);
  return Array.from(bytes, (byte, index) => {
    const letters = index === 0 ? FIRST_LETTERS : OTHER_LETTERS;
    return letters.charAt(byte % letters.length);
  }).join('');
}

import type { Claim } from '../../findings/finding.js';
import { locationKey } from '../../findings/places.js';
import { normaliseCode, sayTheSame } from '../../findings/same-defect.js';
import { groupBy } from '../../support/collections.js';

/** Up to this many stay apart if they lie in one file or come from a rule: each keeps its own fix. */
const FEW = 3;

export type Copies<Some extends Claim> = [Some, ...Some[]];

/**
 * Groups the claims that quote the same code in like words. Each joins the first group whose leader
 * it repeats, so groups cannot chain, and the order of the claims decides who leads.
 */
export function groupCopies<Some extends Claim>(
  claims: readonly Some[],
  joiningRules: readonly string[] = [],
): Copies<Some>[] {
  const positions = new Map(claims.map((claim, index) => [claim, index]));
  return [
    ...groupBy(claims, (claim) =>
      mayHaveCopies(claim, joiningRules) ? codeKey(claim) : claim,
    ).values(),
  ]
    .flatMap(groupByWords)
    .flatMap((group) => (isWidespread(group) ? [group] : group.map((each): Copies<Some> => [each])))
    .sort(([first], [second]) => (positions.get(first) ?? 0) - (positions.get(second) ?? 0));
}

/** Whether a claim says at another place what the leader says. */
export function isCopyOf(leader: Claim, claim: Claim, joiningRules: readonly string[]): boolean {
  return (
    mayHaveCopies(claim, joiningRules) &&
    codeKey(leader) === codeKey(claim) &&
    areAlike(leader, claim)
  );
}

function groupByWords<Some extends Claim>(claims: readonly Some[]): Copies<Some>[] {
  const groups: { members: Copies<Some>; taken: Set<string> }[] = [];
  for (const claim of claims) {
    // Two defects on one line stay two.
    const open = groups.filter(({ taken }) => !taken.has(locationKey(claim)));
    const group =
      open.find(
        ({ members: [leader] }) => leader.title === claim.title && areAlike(leader, claim),
      ) ?? open.find(({ members: [leader] }) => areAlike(leader, claim));
    group?.members.push(claim);
    group?.taken.add(locationKey(claim));
    if (!group) groups.push({ members: [claim], taken: new Set([locationKey(claim)]) });
  }
  return groups.map(({ members }) => members);
}

export function isWidespread([leader, ...others]: Copies<Claim>): boolean {
  const spansFiles = others.some(({ file }) => file !== leader.file);
  return others.length >= FEW || (spansFiles && leader.source === 'panel');
}

/** Each plan is judged on its own findings, so neither a plan's checks nor its readers join. */
function mayHaveCopies(claim: Claim, joiningRules: readonly string[]): boolean {
  if (claim.quote.trim() === '') return false;
  if (claim.source === 'panel') return !('kind' in claim);
  return claim.reviewers.some((name) => joiningRules.includes(name));
}

/** Masked, one secret looks like the next, so the fingerprint is a part of the code. */
function codeKey({ source, side, quote, fingerprint }: Claim): string {
  return [source, side, fingerprint, normaliseCode(quote)].join('\0');
}

/** A rule words the same defect in the same way, so any difference means another one. */
function areAlike(first: Claim, second: Claim): boolean {
  const hasSameTitle = first.title === second.title;
  if (first.source === 'panel') return hasSameTitle || sayTheSame(first, second);
  return hasSameTitle && first.why === second.why && first.severity === second.severity;
}

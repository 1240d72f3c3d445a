import { withoutFix, type Claim, type Finding } from '../../findings/finding.js';
import { assignIds, digestQuote, type KnownFinding } from '../../findings/identity.js';
import { compareSeverity, isAtLeast } from '../../findings/severity.js';
import { asFinding, type Carried } from './carry-findings.js';
import { withoutProgress } from './progress-note.js';

export interface Said {
  claims: readonly Claim[];
  preExisting: readonly Claim[];
}

export interface Earlier {
  carried: readonly Carried[];
  known: readonly KnownFinding[];
  /** Every path at the head. */
  paths: ReadonlySet<string>;
}

/** What this review's claims mean next to the findings that were carried into it. */
export interface Reconciled {
  /** Said for the first time. */
  fresh: Finding[];
  /** Found again, so open whatever the push did. */
  repeated: Finding[];
  /** Second versions of repeated findings, at a severity that is not verified yet. */
  worse: Finding[];
  /** Found again, and to be judged all the same. */
  doubted: Carried[];
  /** Carried, and not found again. */
  unseen: Carried[];
  preExisting: Finding[];
}

export function reconcile(said: Said, earlier: Earlier): Reconciled {
  const claims = [...said.claims, ...said.preExisting];
  const ids = identify(claims, earlier);
  const unseen = new Map(earlier.carried.map((finding) => [finding.id, finding]));
  const result: Reconciled = {
    fresh: [],
    repeated: [],
    worse: [],
    doubted: [],
    unseen: [],
    preExisting: [],
  };
  for (const claim of claims) {
    const finding = toFinding(claim, ids.get(claim) ?? '');
    const before = unseen.get(finding.id);
    const isPreExisting = said.preExisting.includes(claim);
    unseen.delete(finding.id);
    if (isPreExisting && before?.isPreExisting) {
      result.preExisting.push(repeat(before, finding));
      continue;
    }
    // One that was closed is verified like any new claim.
    const isClosed = before?.closedBecause !== undefined && !before.isInDoubt && !isPreExisting;
    if (before === undefined || before.isPreExisting || isClosed) {
      (isPreExisting ? result.preExisting : result.fresh).push(finding);
      continue;
    }
    const again = repeat(before, finding);
    if (before.isInDoubt && claim.source === 'panel')
      result.doubted.push({ ...before, ...again, code: 'unchanged' });
    else result.repeated.push(again);
    const isWorse = compareSeverity(finding.severity, before.severity) < 0;
    if (isWorse && !isPreExisting && claim.source === 'panel') {
      result.worse.push({ ...finding, references: before.references });
    }
  }
  return { ...result, unseen: [...unseen.values()] };
}

function identify(claims: Claim[], { carried, known, paths }: Earlier): Map<Claim, string> {
  const carriedIds = new Set(carried.map(({ id }) => id));
  const files = new Map(claims.map(({ quote, file }) => [digestQuote(quote), file]));
  // A thread keeps the path that it was started on, so only its code can lead to a renamed file.
  const follow = (finding: KnownFinding): KnownFinding =>
    paths.has(finding.file)
      ? finding
      : { ...finding, file: files.get(finding.quoteDigest) ?? finding.file };
  const others = known.filter(({ id }) => !carriedIds.has(id));
  return assignIds(claims, [...carried, ...others.map(follow)]);
}

function toFinding(claim: Claim, id: string): Finding {
  const verification = claim.source === 'rule' ? 'confirmed' : 'unchecked';
  return { id, ...claim, verification, standing: 'new', references: [], blocking: false };
}

/** It keeps the words and the severity that were verified, and takes the place where it was found. */
function repeat(before: Carried, again: Finding): Finding {
  if (again.source === 'rule') return { ...again, standing: 'open' };
  const { file, line, endLine, side, quote } = again;
  const earlier = withoutProgress(asFinding(before));
  return {
    ...(quote === before.quote ? earlier : withoutFix(earlier)),
    ...{ file, line, endLine, side, quote },
    ...(again.cause && { cause: again.cause }),
    verification: deservesAnotherLook(before) ? 'unverified' : before.verification,
    standing: 'open',
  };
}

/** The verifier's doubt was about other code, and must not keep a real defect from blocking. */
function deservesAnotherLook({ verification, standing, severity }: Carried): boolean {
  return verification === 'uncertain' && standing === 'unjudged' && isAtLeast(severity, 'P1');
}

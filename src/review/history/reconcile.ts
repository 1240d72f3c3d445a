import type { Settings } from '../../config/settings.js';
import type { Claim, Finding } from '../../findings/finding.js';
import { assignIds, type KnownFinding } from '../../findings/identity.js';
import { compareSeverity } from '../../findings/severity.js';
import { matchGlobs } from '../../support/globs.js';
import type { Carried } from './carry-findings.js';

/** What this review's claims mean next to the findings that were carried into it. */
export interface Reconciled {
  /** Said for the first time, or worse than before. */
  fresh: Finding[];
  /** Found again, so open whatever the push did. */
  repeated: Finding[];
  /** Carried, and not found again. */
  unseen: Carried[];
  preExisting: Finding[];
}

export function reconcile(
  said: { claims: readonly Claim[]; preExisting: readonly Claim[] },
  carried: readonly Carried[],
  known: readonly KnownFinding[],
): Reconciled {
  const earlier = new Map(carried.map((finding) => [finding.id, finding]));
  const ids = assignIds(
    [...said.claims, ...said.preExisting],
    [...carried, ...known.filter(({ id }) => !earlier.has(id))],
  );
  const result: Reconciled = { fresh: [], repeated: [], unseen: [], preExisting: [] };
  for (const claim of [...said.claims, ...said.preExisting]) {
    const finding = toFinding(claim, ids.get(claim) ?? '');
    const before = earlier.get(finding.id);
    const isPreExisting = said.preExisting.includes(claim);
    earlier.delete(finding.id);
    if (before === undefined || before.isPreExisting) {
      (isPreExisting ? result.preExisting : result.fresh).push(finding);
      continue;
    }
    result.repeated.push(repeat(before, finding));
    const isWorse = compareSeverity(finding.severity, before.severity) < 0;
    if (isWorse && !isPreExisting && claim.source === 'panel') {
      result.fresh.push({ ...finding, standing: 'open' });
    }
  }
  return { ...result, unseen: [...earlier.values()] };
}

function toFinding(claim: Claim, id: string): Finding {
  const verification = claim.source === 'rule' ? 'confirmed' : 'unchecked';
  return { id, ...claim, verification, standing: 'new', references: [], blocking: false };
}

/** It keeps the words and the severity that were verified, and takes the place where it was found. */
function repeat(before: Carried, again: Finding): Finding {
  if (again.source === 'rule') return { ...again, standing: 'open' };
  const { file, line, endLine, side, quote } = again;
  const fix = quote === before.quote ? before.fix : null;
  return { ...asFinding(before), file, line, endLine, side, quote, fix, standing: 'open' };
}

/** Leaves behind what only the history needs to know. */
export function asFinding(carried: Carried): Finding {
  // eslint-disable-next-line @typescript-eslint/no-unused-vars -- named to be left out
  const { quoteDigest, isPreExisting, earlierQuote, isGone, ...finding } = carried;
  return finding;
}

/** Whether the settings, as they are now, would never have produced a finding. */
export function ruledOutBy(settings: Settings): (finding: Finding) => boolean {
  const isIgnored = matchGlobs(settings.ignore);
  return ({ source, file, reviewers }) =>
    source === 'rule'
      ? reviewers.every((rule) => settings.rules.disable.includes(rule))
      : isIgnored(file) || reviewers.every((name) => settings.personas.never.includes(name));
}

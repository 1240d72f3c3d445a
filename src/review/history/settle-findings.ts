import type { Settings } from '../../config/settings.js';
import { compareClaims, withoutFix, type Finding } from '../../findings/finding.js';
import { compareSeverity } from '../../findings/severity.js';
import { verifyFindings } from '../../panel/verify/verify-findings.js';
import type { ClosedFinding, FixedFinding, Removal } from '../../report/report.js';
import { uniqueBy } from '../../support/collections.js';
import { matchGlobs } from '../../support/globs.js';
import type { Reads } from '../material.js';
import { asFinding, carryFindings } from './carry-findings.js';
import { closeFindings, type ClosingInputs } from './close-findings.js';
import { recallFindings, rememberClosed } from './closed-findings.js';
import { reconcile, type Reconciled, type Said } from './reconcile.js';
import { withoutTags } from './remarks.js';
import { siftFindings, type SiftingInputs } from './sift-findings.js';

/** Every finding of the pull review, new or earlier, after its checks. */
export interface Settled {
  /** Worst first. Manual checks and dismissed findings are among them. */
  findings: Finding[];
  preExisting: Finding[];
  fixed: FixedFinding[];
  closed: ClosedFinding[];
  removed: Removal[];
  problems: string[];
}

export interface SaidAndUnchecked extends Said {
  /** The rules that failed, and the plans that could not be read. Their silence closes nothing. */
  unchecked: { rules: readonly string[]; plans: readonly string[] };
}

export type SettlingInputs = ClosingInputs &
  SiftingInputs &
  Reads<'change' | 'history' | 'knowledge' | 'onProgress'>;

/** Joins this review's claims with the earlier findings: verifies the new, and judges the old. */
export async function settleFindings(
  said: SaidAndUnchecked,
  review: SettlingInputs,
): Promise<Settled> {
  const reconciled = await reconcileWithHistory(said, review);
  const { fresh, repeated, doubted, unseen } = reconciled;
  const isOpen = (finding: Finding): boolean => !isDismissed(finding, review);
  const isDebatable = (finding: Finding): boolean => finding.source === 'panel' && isOpen(finding);
  const mayClose = (finding: Finding): boolean =>
    isOpen(finding) && !wentUnchecked(finding, said.unchecked);

  const earlier = [...doubted, ...unseen.filter(({ isPreExisting }) => !isPreExisting)];
  const { open, fixed } = await closeFindings(earlier.filter(mayClose), review);
  const worse = reconciled.worse.filter(({ id }) => !fixed.some((each) => each.id === id));
  const { knowledge, history, settings } = review;
  const learned = await knowledge.sift(fresh.filter(isDebatable));
  const sifted = siftFindings(learned.kept, review);
  const debatable = [...repeated, ...open, ...sifted.kept, ...worse.map(withoutTags)];
  const verified = await verifyFindings(debatable.filter(isDebatable), review);
  const beyondDebate = [
    ...[...repeated, ...fresh].filter((finding) => !isDebatable(finding)),
    ...earlier.filter((finding) => !mayClose(finding)).map(asFinding),
  ];
  const findings = oneForEachId([...beyondDebate, ...verified.findings]).sort(compareClaims);
  const preExisting = listPreExisting(reconciled);
  const listed = new Set([...findings, ...preExisting].map(({ id }) => id));
  const wasClosed = new Set(
    earlier.filter((each) => each.closedBecause !== undefined).map(({ id }) => id),
  );
  return {
    findings: await Promise.all(findings.map((finding) => knowledge.link(finding))),
    preExisting,
    fixed: fixed.filter(({ id }) => !wasClosed.has(id)),
    closed: history ? rememberClosed({ listed, fixed }, history, settings.gate) : [],
    removed: [...learned.removed, ...sifted.removed, ...verified.removed],
    problems: verified.problems,
  };
}

async function reconcileWithHistory(
  said: Said,
  review: Reads<'last' | 'change' | 'fromBase' | 'history' | 'settings'>,
): Promise<Reconciled> {
  const { last, change, history, settings } = review;
  const isRuledOut = ruledOutBy(settings);
  const known = [...(history?.closed ?? []), ...(history?.known ?? [])];
  const carried = history ? await carryFindings(history, review) : [];
  if (history) carried.push(...(await recallFindings(history, review, carried)));
  const reconciled = reconcile(said, {
    carried: carried.filter((finding) => isDismissed(finding, review) || !isRuledOut(finding)),
    known: uniqueBy(known.toReversed(), ({ id }) => id),
    paths: new Set(known.length > 0 ? await change.headTree.paths() : []),
  });
  if (last?.isInvalidated !== true) return reconciled;
  // The new settings may allow a thread to a finding that has had none.
  const repeated = reconciled.repeated.map((each): Finding => ({ ...each, standing: 'new' }));
  return { ...reconciled, repeated };
}

function wentUnchecked(
  { source, file, reviewers }: Finding,
  { rules, plans }: SaidAndUnchecked['unchecked'],
): boolean {
  return (
    source === 'rule' && (plans.includes(file) || reviewers.some((name) => rules.includes(name)))
  );
}

function isDismissed({ id }: Finding, { history }: Reads<'history'>): boolean {
  return history?.decisions.dismissals.has(id) ?? false;
}

/** Whether the settings, as they are now, would never have produced a finding. */
function ruledOutBy(settings: Settings): (finding: Finding) => boolean {
  const isIgnored = matchGlobs(settings.ignore);
  return ({ source, file, reviewers }) =>
    source === 'rule'
      ? reviewers.every((rule) => settings.rules.disable.includes(rule))
      : isIgnored(file) || reviewers.every((name) => settings.personas.never.includes(name));
}

/** An earlier one is not worth a call, so it is listed for as long as its code stands. */
function listPreExisting({ preExisting, unseen }: Reconciled): Finding[] {
  const earlier = unseen.filter(({ isPreExisting, code }) => isPreExisting && code === 'unchanged');
  return [...preExisting.map(withoutTags), ...earlier.map(asFinding)]
    .map((finding) => ({ ...withoutFix(finding), blocking: false }))
    .sort(compareClaims);
}

/** A finding that was found again as worse has two versions. The worse one counts if confirmed. */
function oneForEachId(findings: readonly Finding[]): Finding[] {
  const byId = new Map<string, Finding>();
  for (const finding of findings) {
    const other = byId.get(finding.id);
    if (other === undefined || supersedes(finding, other)) byId.set(finding.id, finding);
  }
  return [...byId.values()];
}

/** An unverified version must be kept to be verified later, but never in place of one that blocks. */
function supersedes(finding: Finding, other: Finding): boolean {
  const { verification } = finding;
  const isCredible =
    verification === 'confirmed' || (verification === 'unverified' && !other.blocking);
  return isCredible && compareSeverity(finding.severity, other.severity) < 0;
}

import { compareClaims, withoutFix, type Claim, type Finding } from '../findings/finding.js';
import { compareSeverity } from '../findings/severity.js';
import type { FixedFinding, Removal } from '../report/report.js';
import type { Gathered } from './gather/gather.js';
import { carryFindings, type Carried } from './history/carry-findings.js';
import { judgeFindings, type Judgment } from './history/judge-findings.js';
import { asFinding, reconcile, ruledOutBy } from './history/reconcile.js';
import { siftFindings } from './history/sift-findings.js';
import type { ReviewRequest } from './request.js';
import { isExcluded } from './triage/select-personas.js';
import { openReader } from './verify/reader.js';
import { verifyFindings } from './verify/verify-findings.js';

/** Every finding of the pull request, new or earlier, after its checks. */
export interface Settled {
  /** Worst first. Manual checks and dismissed findings are among them. */
  findings: Finding[];
  preExisting: Finding[];
  fixed: FixedFinding[];
  removed: Removal[];
  problems: string[];
}

/** Joins this review's claims with the earlier findings: verifies the new, and judges the old. */
export async function settleFindings(
  said: { claims: readonly Claim[]; preExisting: readonly Claim[] },
  request: ReviewRequest,
  gathered: Gathered,
): Promise<Settled> {
  const { settings, history } = request;
  const isDismissed = ({ id }: Finding): boolean => history?.decisions.dismissals.has(id) ?? false;
  const isRuledOut = ruledOutBy(settings);
  const carried = (gathered.last ? await carryFindings(gathered.last, gathered.change) : []).filter(
    (finding) => isDismissed(finding) || !isRuledOut(finding),
  );
  const { fresh, repeated, unseen, preExisting } = reconcile(said, carried, history?.known ?? []);

  const isSettled = (finding: Finding): boolean =>
    finding.source === 'rule' || isDismissed(finding);
  const isLate = (finding: Finding): boolean => !isSettled(finding) && finding.standing === 'new';
  const sieve = {
    settings,
    ...gathered,
    pushed: gathered.isPartial ? gathered.scope.readable : null,
  };
  const sifted = siftFindings(fresh.filter(isLate), sieve);
  const earlier = unseen.filter((finding) => !finding.isPreExisting);
  const { open, fixed } = await judgeEarlier(
    earlier.filter((each) => !isDismissed(each)),
    request,
    gathered,
  );

  const all = [...repeated, ...open, ...sifted.kept, ...fresh.filter((each) => !isLate(each))];
  const verified = await verifyFindings(
    all.filter((each) => !isSettled(each)),
    request,
    gathered,
  );
  const findings = [
    ...all.filter(isSettled),
    ...earlier.filter(isDismissed).map(asFinding),
    ...verified.findings,
  ];
  const stillThere = unseen.filter((each) => each.isPreExisting && each.standing !== 'unjudged');
  return {
    findings: oneForEachId(findings).sort(compareClaims),
    preExisting: [...preExisting, ...stillThere.map(asFinding)].map(withoutFix).sort(compareClaims),
    fixed,
    removed: [...sifted.removed, ...verified.removed],
    problems: verified.problems,
  };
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

/** A finding closes on evidence: its rule is silent, its file is gone, or a model read the cure. */
async function judgeEarlier(
  findings: readonly Carried[],
  request: ReviewRequest,
  gathered: Gathered,
): Promise<{ open: Finding[]; fixed: FixedFinding[] }> {
  const judgments = await askAbout(findings, request, gathered);
  const result = { open: [] as Finding[], fixed: [] as FixedFinding[] };
  for (const finding of findings) {
    const { id, severity, title, file } = finding;
    const judgment = judgments.get(id) ?? judgeByCode(finding);
    if (judgment?.status === 'resolved') {
      result.fixed.push({ id, severity, title, file, reason: judgment.reason });
    } else {
      result.open.push(judgment ? afterJudgment(asFinding(finding), judgment) : asFinding(finding));
    }
  }
  return result;
}

function judgeByCode({ id, source, isGone }: Carried): Judgment | undefined {
  if (source === 'rule') return { id, status: 'resolved', reason: 'The rule no longer finds it.' };
  return isGone ? { id, status: 'resolved', reason: 'Its file is gone.' } : undefined;
}

async function askAbout(
  findings: readonly Carried[],
  request: ReviewRequest,
  gathered: Gathered,
): Promise<Map<string, Judgment>> {
  const { session, only = [], skip = [] } = request;
  const wishes = { always: [], never: [], only, skip };
  const due = findings.filter(
    (finding) =>
      finding.standing === 'unjudged' &&
      judgeByCode(finding) === undefined &&
      // A narrowed run never clears another persona's finding.
      !finding.reviewers.some((name) => isExcluded(name, wishes)),
  );
  if (session === null || due.length === 0) return new Map();
  const pushed = gathered.last?.changes?.authored ?? gathered.scope.readable;
  return judgeFindings(due, pushed, await openReader(request, session, gathered));
}

const PARTLY = 'Partly fixed.';

function afterJudgment(finding: Finding, { status, reason }: Judgment): Finding {
  const notes = finding.notes.filter((note) => !note.startsWith(PARTLY));
  if (status === 'open') return { ...finding, notes, standing: 'open' };
  return { ...finding, notes: [`${PARTLY} ${reason}`, ...notes], standing: 'partly-resolved' };
}

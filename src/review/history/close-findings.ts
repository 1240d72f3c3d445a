import type { Finding } from '../../findings/finding.js';
import { openReader, type ReaderInputs } from '../../panel/verify/reader.js';
import type { FixedFinding } from '../../report/report.js';
import { isExcluded } from '../../triage/code-personas.js';
import type { Reads } from '../material.js';
import { asFinding, type Carried } from './carry-findings.js';
import { judgeFindings, type Judgment } from './judge-findings.js';
import { withoutProgress, withProgress } from './progress-note.js';

export type ClosingInputs = ReaderInputs &
  Reads<'session' | 'only' | 'skip' | 'last' | 'scope' | 'fromBase'>;

/** A finding closes on evidence: its rule is silent, its file is gone, or a model read the cure. */
export async function closeFindings(
  findings: readonly Carried[],
  review: ClosingInputs,
): Promise<{ open: Finding[]; fixed: FixedFinding[] }> {
  const judgments = await askAbout(findings, review);
  const open: Finding[] = [];
  const fixed: FixedFinding[] = [];
  for (const finding of findings) {
    const { id, severity, title, file } = finding;
    const judgment = judgments.get(id) ?? judgeByCode(finding);
    if (judgment?.status === 'resolved') {
      fixed.push({ id, severity, title, file, reason: judgment.reason });
    } else {
      open.push(afterJudgment(asFinding(finding), judgment));
    }
  }
  return { open, fixed };
}

function judgeByCode(finding: Carried): Judgment | undefined {
  const reason = reasonInCode(finding);
  return reason === null ? undefined : { id: finding.id, status: 'resolved', reason };
}

function reasonInCode({ source, code, fingerprint }: Carried): string | null {
  if (code === 'in-base')
    return 'The base has this change now, so the pull request does not bring it.';
  // Even a commit that was force-pushed away can still be fetched.
  if (fingerprint !== undefined)
    return 'The secret is out of the code, but it was pushed. Revoke it.';
  if (source === 'rule') return 'The rule no longer finds it.';
  return code === 'gone' ? 'Its file is gone.' : null;
}

async function askAbout(
  findings: readonly Carried[],
  review: ClosingInputs,
): Promise<Map<string, Judgment>> {
  const { session, only = [], skip = [] } = review;
  const wishes = { always: [], never: [], only, skip };
  const due = findings.filter(
    (finding) =>
      (finding.standing === 'unjudged' || finding.isInDoubt === true) &&
      judgeByCode(finding) === undefined &&
      // A narrowed run never clears another persona's finding.
      !finding.reviewers.some((name) => isExcluded(name, wishes)),
  );
  if (session === null || due.length === 0) return new Map();
  const authored = review.last?.changes?.authored ?? [];
  const pushed = authored.length > 0 ? authored : review.scope.readable;
  const news = { pushed, fromBase: review.fromBase };
  return judgeFindings(due, news, await openReader(session, review));
}

function afterJudgment(finding: Finding, judgment: Judgment | undefined): Finding {
  if (judgment === undefined) return finding;
  const { status, reason } = judgment;
  return status === 'open' ? withoutProgress(finding) : withProgress(finding, reason);
}

import type { Finding } from '../../findings/finding.js';
import type { FixedFinding } from '../../report/report.js';
import type { Gathered } from '../gather/gather.js';
import type { ReviewRequest } from '../request.js';
import { isExcluded } from '../triage/select-personas.js';
import { openReader } from '../verify/reader.js';
import { asFinding, type Carried } from './carry-findings.js';
import { judgeFindings, type Judgment } from './judge-findings.js';
import { withoutProgress, withProgress } from './progress-note.js';

/** A finding closes on evidence: its rule is silent, its file is gone, or a model read the cure. */
export async function closeFindings(
  findings: readonly Carried[],
  request: ReviewRequest,
  gathered: Gathered,
): Promise<{ open: Finding[]; fixed: FixedFinding[] }> {
  const judgments = await askAbout(findings, request, gathered);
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

function judgeByCode({ id, source, code }: Carried): Judgment | undefined {
  if (source === 'rule') return { id, status: 'resolved', reason: 'The rule no longer finds it.' };
  return code === 'gone' ? { id, status: 'resolved', reason: 'Its file is gone.' } : undefined;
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

function afterJudgment(finding: Finding, judgment: Judgment | undefined): Finding {
  if (judgment === undefined) return finding;
  const { status, reason } = judgment;
  return status === 'open' ? withoutProgress(finding) : withProgress(finding, reason);
}

import { readChange } from '../../src/diff/read-change.js';
import type { Revisions } from '../../src/git/revisions.js';
import { GitTree } from '../../src/git/tree.js';
import type { ModelAccess } from '../../src/model/access.js';
import { sumUsage, type Usage } from '../../src/model/usage.js';
import type { Report } from '../../src/report/report.js';
import { reviewChange } from '../../src/review/review-change.js';
import { messageOf } from '../../src/support/errors.js';
import { prepareReview, readPolicy } from '../../src/tasks/prepare-review.js';
import type { Case } from '../cases.js';
import { scoreFindings, type Score } from './score.js';

/** Gives the models for one review. `onGap` hears of replies that a recording lacks. */
export type Connect = (onGap: (problem: string) => void) => ModelAccess;

export interface Outcome extends Pick<Report, 'status' | 'problems'> {
  /** Null unless the review is complete: what it did not get to see is not a miss. */
  score: Score | null;
  findings: ReturnType<typeof listFindings>;
  usage: Usage;
}

export async function evaluateCase(
  each: Case,
  revisions: Revisions,
  connect: Connect,
): Promise<Outcome> {
  const gaps = new Set<string>();
  const access = connect((problem) => gaps.add(problem));
  try {
    const report = await reviewCase(each, revisions, access);
    const { score, matches } = scoreFindings(report.findings, each.comments);
    const status = report.status === 'complete' && gaps.size > 0 ? 'partial' : report.status;
    return {
      status,
      problems: [...report.problems, ...[...gaps].sort()],
      score: status === 'complete' ? score : null,
      findings: listFindings(report, matches),
      usage: report.usage,
    };
  } catch (error) {
    // One broken case must not waste what the others have cost.
    const problems = [messageOf(error)];
    return { status: 'failed', problems, score: null, findings: [], usage: sumUsage([]) };
  }
}

async function reviewCase({ title }: Case, revisions: Revisions, access: ModelAccess) {
  const { git, head, settings } = revisions;
  const change = await readChange(revisions, { title, description: '' });
  const policy = await readPolicy(new GitTree(git, settings), { access });
  // The prompt names the date, and the real one would spoil a recording overnight.
  const date = await git.text(['log', '-1', '--no-show-signature', '--format=%cs', head]);
  return reviewChange({ ...prepareReview(change, policy, { access }), today: date.trim() });
}

function listFindings({ findings }: Report, matches: ReturnType<typeof scoreFindings>['matches']) {
  return findings.map((finding) => {
    const { file, line, endLine, severity, title, why } = finding;
    return { file, line, endLine, severity, title, why, comment: matches.get(finding) ?? null };
  });
}

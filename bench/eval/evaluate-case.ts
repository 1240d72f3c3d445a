import { hasFix } from '../../src/findings/edits.js';
import type { Claim } from '../../src/findings/finding.js';
import { otherLocations } from '../../src/findings/places.js';
import { sumUsage, type Usage } from '../../src/model/usage.js';
import type { Report } from '../../src/report/report.js';
import { reviewChange } from '../../src/review/review-change.js';
import { messageOf } from '../../src/support/errors.js';
import { reviewAlone } from './alone.js';
import type { Arm } from './options.js';
import { scoreFindings, type Score, type Scored } from './score.js';
import { connectTrial, prepareTrial, type Trial } from './trial.js';

/** What every arm gives. */
export interface Review extends Pick<Report, 'status' | 'problems' | 'usage'> {
  findings: (Scored &
    Pick<Claim, 'severity' | 'fix' | 'edits' | 'places'> & { reviewers?: string[] })[];
}

export interface Outcome extends Pick<Report, 'status' | 'problems'> {
  /** Null unless the review is complete: what it did not get to see is not a miss. */
  score: Score | null;
  findings: ReturnType<typeof listFindings>;
  usage: Usage;
}

export async function evaluateCase(trial: Trial, arm: Arm): Promise<Outcome> {
  const { access, gaps } = connectTrial(trial);
  try {
    const request = await prepareTrial(trial, access, arm.depth);
    const review: Review = await (arm.isAlone ? reviewAlone : reviewChange)(request);
    const { score, matches } = scoreFindings(review.findings, trial.each.comments);
    const status = review.status === 'complete' && gaps.size > 0 ? 'partial' : review.status;
    return {
      status,
      problems: [...review.problems, ...[...gaps].sort()],
      score: status === 'complete' ? score : null,
      findings: listFindings(review, matches),
      usage: review.usage,
    };
  } catch (error) {
    // One broken case must not waste what the others have cost.
    const problems = [messageOf(error)];
    return { status: 'failed', problems, score: null, findings: [], usage: sumUsage([]) };
  }
}

function listFindings({ findings }: Review, matches: ReturnType<typeof scoreFindings>['matches']) {
  return findings.map((finding) => {
    const { file, line, endLine, severity, title, why, reviewers = [] } = finding;
    return {
      ...{ file, line, endLine, severity, title, why, reviewers },
      places: otherLocations(finding).map((place) => ({ file: place.file, line: place.line })),
      hasFix: hasFix(finding),
      comment: matches.get(finding) ?? null,
    };
  });
}

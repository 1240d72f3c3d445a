import type { Report } from '../report/report.js';
import { UsageError } from '../support/errors.js';
import type { ReviewOptions } from '../tasks/prepare-review.js';
import { publishReport } from '../tasks/publish/publish-report.js';
import { blobUrlOf } from '../tasks/read-pull-request.js';
import { computeReport } from '../tasks/review-pull-request.js';
import { openNamedPullRequest, readToken } from './pull-request-target.js';

export interface PullRequestResult {
  report: Report;
  blobUrl: string;
  /** Undefined when nothing was posted. */
  summaryUrl: string | undefined;
}

/** A person asked for this one, so drafts and exempt authors are reviewed too, and no gate is set. */
export async function reviewNamedPullRequest(
  name: string,
  shouldPost: boolean,
  options: ReviewOptions,
  scratch: string,
): Promise<PullRequestResult> {
  const hasToken = readToken() !== undefined;
  if (shouldPost && !hasToken) {
    throw new UsageError(
      '--post needs a token.',
      'Set GITHUB_TOKEN to one that may write to pull requests.',
    );
  }
  const { opened, host } = await openNamedPullRequest(name, options, scratch);
  // GitHub shows a public pull request to anyone, but its threads only to a token.
  const conversation = hasToken ? await opened.client.readConversation() : null;
  const report = await computeReport(opened, conversation, host);
  const isWanted = shouldPost && !options.signal?.aborted;
  const publication = isWanted ? await publishReport(report, opened, host) : null;
  if (publication?.newBase)
    host.warn('The base branch was changed, so nothing was posted. Run again.');
  return { report, blobUrl: blobUrlOf(opened.pull), summaryUrl: publication?.summaryUrl };
}

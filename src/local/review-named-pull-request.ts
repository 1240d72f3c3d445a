import type { Report } from '../report/report.js';
import { reviewChange } from '../review/review-change.js';
import { UsageError } from '../support/errors.js';
import { computeResult } from '../tasks/compute-result.js';
import { prepareReview, type ReviewOptions } from '../tasks/prepare-review.js';
import { publishReport } from '../tasks/publish/publish-report.js';
import { blobUrlOf, readPullRequestChange } from '../tasks/read-pull-request.js';
import { limitToPaths } from './limit-to-paths.js';
import { openNamedPullRequest, readToken } from './named-pull-request.js';
import type { Workspace } from './workspace.js';

export interface PullRequestResult {
  report: Report;
  blobUrl: string;
  /** Undefined when nothing was posted. */
  summaryUrl: string | undefined;
}

/** A person asked for this one, so drafts and exempt authors are reviewed too, and no gate is set. */
export async function reviewNamedPullRequest(
  name: string,
  { post: shouldPost = false, paths }: { post?: boolean; paths?: string[] },
  options: ReviewOptions,
  workspace: Workspace,
  scratch: string,
): Promise<PullRequestResult> {
  if (shouldPost && readToken(workspace.environment) === undefined) {
    throw new UsageError(
      '--post needs a token.',
      'Set GITHUB_TOKEN to one that may write to pull requests.',
    );
  }
  const { opened, host } = await openNamedPullRequest(name, options, workspace, scratch);
  const blobUrl = blobUrlOf(opened.pull);
  if (!shouldPost) {
    // Without --post this is a look at the whole change, whatever has been said about it.
    const change = await readPullRequestChange(opened, host);
    const request = prepareReview(change, opened.policy, options);
    const report = await reviewChange(await limitToPaths(request, paths, workspace));
    return { report, blobUrl, summaryUrl: undefined };
  }
  const isNarrowed = options.only !== undefined || options.skip !== undefined;
  const conversation = await opened.client.readConversation();
  const result = await computeResult(opened, conversation, host, {
    reading: isNarrowed ? 'full' : 'new',
  });
  if (options.signal?.aborted) return { report: result.report, blobUrl, summaryUrl: undefined };
  const { report, summaryUrl, newBase } = await publishReport(result, opened, host);
  if (newBase !== null) host.warn('The base branch was changed, so nothing was posted. Run again.');
  return { report, blobUrl, summaryUrl };
}

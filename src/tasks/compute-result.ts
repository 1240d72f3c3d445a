import type { Conversation } from '../github/pull-request.js';
import type { TriagePreview } from '../report/report.js';
import type { History } from '../review/history/history.js';
import { previewTriage } from '../review/preview-triage.js';
import type { ReviewRequest } from '../review/request.js';
import { reviewChange } from '../review/review-change.js';
import type { ReadingHost } from './host.js';
import { prepareReview } from './prepare-review.js';
import type { ReviewResult } from './publish/publish-report.js';
import { readPullRequestChange, type OpenedPullRequest } from './read-pull-request.js';
import { stackContextOf } from './stack-context.js';
import { findSummary } from './state/own-comments.js';
import { digestPolicy, readHistory } from './state/read-history.js';

/** How much to read, and with whom. */
export interface Wish {
  reading: History['reading'];
  only?: readonly string[];
  skip?: readonly string[];
}

/** The review of a pull request in the light of its conversation, with nothing posted. */
export async function computeResult(
  opened: OpenedPullRequest,
  conversation: Conversation,
  host: ReadingHost,
  wish: Wish,
): Promise<ReviewResult> {
  const { request, policy } = await prepare(opened, conversation, host, wish);
  return { report: await reviewChange(request), policy };
}

export async function previewPanel(
  opened: OpenedPullRequest,
  conversation: Conversation,
  host: ReadingHost,
): Promise<TriagePreview> {
  return previewTriage((await prepare(opened, conversation, host, { reading: 'new' })).request);
}

async function prepare(
  opened: OpenedPullRequest,
  conversation: Conversation,
  host: ReadingHost,
  { reading, ...personas }: Wish,
): Promise<{ request: ReviewRequest; policy: string }> {
  const change = await readPullRequestChange(opened, host);
  // A replay reads nothing, so it leaves the result under the policy that it was made by.
  const earlierPolicy = reading === 'replay' ? findSummary(conversation)?.state?.policy : undefined;
  const policy = earlierPolicy ?? digestPolicy(opened.policy, host.options);
  const history = await readHistory(opened, conversation, { change, reading, policy });
  const request = prepareReview(change, opened.policy, { ...host.options, ...personas });
  const session = reading === 'replay' ? null : request.session;
  const stack = stackContextOf(opened, conversation, change);
  const fetchCommits = (ids: readonly string[]): Promise<void> => opened.remote.fetchCommits(ids);
  return { request: { ...request, session, history, stack, fetchCommits }, policy };
}

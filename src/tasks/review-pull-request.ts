import type { Settings } from '../config/settings.js';
import type { Conversation, PullRequest } from '../github/pull-request.js';
import type { Report } from '../report/report.js';
import { reviewChange } from '../review/review-change.js';
import type { Host, ReadingHost } from './host.js';
import { idOfJob, type PullRequestJob } from './jobs.js';
import { gateStateOf, NOTHING_TO_DO, underGate, withoutReview, type Outcome } from './outcome.js';
import { prepareReview } from './prepare-review.js';
import { postedFindings } from './publish/own-comments.js';
import { publishReport } from './publish/publish-report.js';
import {
  blobUrlOf,
  openPullRequest,
  readPullRequestChange,
  type OpenedPullRequest,
} from './read-pull-request.js';

/** Reviews the current head of a pull request, posts the result and sets the gate. */
export async function reviewPullRequest(job: PullRequestJob, host: Host): Promise<Outcome> {
  const pull = await host.pullRequest(job.number).get();
  if (!pull.isOpen) return NOTHING_TO_DO;
  return underGate(host.gate(pull.head.sha, idOfJob(job)), host, async (announce) => {
    // At once, so that a result for an earlier base stops counting. A draft may not be reviewed.
    if (!pull.isDraft) await announce();
    return reviewAgainstBase(pull, host, announce);
  });
}

/** The review of a pull request, with nothing posted. Without a conversation, ids are new. */
export async function computeReport(
  opened: OpenedPullRequest,
  conversation: Conversation | null,
  host: ReadingHost,
): Promise<Report> {
  const change = await readPullRequestChange(opened, host);
  const known = conversation === null ? [] : postedFindings(conversation);
  return reviewChange({ ...prepareReview(change, opened.policy, host.options), known });
}

export function isExempt(pull: PullRequest, settings: Settings): boolean {
  return settings.skip.authors.some(
    (login) => login.replace(/^@/, '').toLowerCase() === pull.author.toLowerCase(),
  );
}

export function exemption(pull: PullRequest): Outcome {
  return withoutReview('passed', `Not reviewed: the settings exempt ${pull.author}`);
}

async function reviewAgainstBase(
  pull: PullRequest,
  host: Host,
  announce: () => Promise<void>,
): Promise<Outcome> {
  const opened = await openPullRequest(pull, host);
  const { settings } = opened.policy;
  if (isExempt(pull, settings)) return exemption(pull);
  if (pull.isDraft) {
    if (settings.skip.drafts) return withoutReview('waiting', 'Waiting until the draft is ready');
    await announce();
  }

  const report = await computeReport(opened, await opened.client.readConversation(), host);
  host.options.signal?.throwIfAborted();
  const publication = await publishReport(report, opened, host);
  if (publication.newBase !== null) {
    // The gate belongs to the same commit, so this result must not be left on it.
    return reviewAgainstBase({ ...pull, base: { ref: publication.newBase } }, host, announce);
  }
  const gate = gateStateOf(report, { blobUrl: blobUrlOf(pull), url: publication.summaryUrl });
  return { gate, report, inlineIds: publication.inlineIds };
}

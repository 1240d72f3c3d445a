import type { Settings } from '../config/settings.js';
import type { Gate, GateState } from '../github/gate.js';
import type { Conversation, PullRequest } from '../github/pull-request.js';
import { describeOverride } from '../report/wording.js';
import { computeResult, previewPanel, type Wish } from './compute-result.js';
import type { Host } from './host.js';
import { idOfJob, type PullRequestJob } from './jobs.js';
import { gateStateOf, NOTHING_TO_DO, underGate, withoutReview, type Outcome } from './outcome.js';
import { postTriage } from './publish/post-triage.js';
import { publishReport, type Publication } from './publish/publish-report.js';
import { blobUrlOf, openPullRequest, type OpenedPullRequest } from './read-pull-request.js';
import { isPaused, readDecisions } from './state/decisions.js';

/** Reviews the current head after an event, unless the pull request is to wait or is exempt. */
export async function reviewPullRequest(job: PullRequestJob, host: Host): Promise<Outcome> {
  const pull = await host.pullRequest(job.number).get();
  return pull.isOpen ? reviewHead(pull, host, null) : NOTHING_TO_DO;
}

/** Reviews a head, posts the result and sets the gate. A person's `wish` never has to wait. */
export function reviewHead(pull: PullRequest, host: Host, wish: Wish | null): Promise<Outcome> {
  const review = async (announce: () => Promise<void>): Promise<Outcome> => {
    // At once, so that a result for an earlier base stops counting. A draft may not be reviewed.
    const isLikely = wish !== null || !pull.isDraft;
    if (isLikely) await announce();
    return reviewAgainstBase(pull, host, wish, isLikely ? () => Promise.resolve() : announce);
  };
  // An override is the way out when no review can run, so a failed one must not undo it.
  const override = async (): Promise<GateState | null> =>
    overridden(pull, await host.pullRequest(pull.number).readConversation())?.gate ?? null;
  return underGate(gateOf(pull, host), host, review, override);
}

export function gateOf(pull: PullRequest, host: Host): Gate {
  return host.gate(pull.head.sha, idOfJob({ kind: 'pull-request', number: pull.number }));
}

export function isExempt(pull: PullRequest, settings: Settings): boolean {
  return settings.skip.authors.some(
    (login) => login.replace(/^@/, '').toLowerCase() === pull.author.toLowerCase(),
  );
}

export function exemption(pull: PullRequest): Outcome {
  return withoutReview('passed', `Not reviewed: the settings exempt ${pull.author}`);
}

/** The passing outcome for a head that somebody has overridden, or else null. */
export function overridden(pull: PullRequest, conversation: Conversation): Outcome | null {
  const { override } = readDecisions(conversation, pull.head.sha, conversation.baseRef);
  return override && withoutReview('passed', describeOverride(override));
}

export function outcomeOf(
  { report, summaryUrl, inlineIds }: Publication,
  pull: PullRequest,
): Outcome {
  return {
    gate: gateStateOf(report, { blobUrl: blobUrlOf(pull), url: summaryUrl }),
    report,
    inlineIds,
  };
}

async function reviewAgainstBase(
  pull: PullRequest,
  host: Host,
  wish: Wish | null,
  announce: () => Promise<void>,
): Promise<Outcome> {
  const opened = await openPullRequest(pull, host);
  if (wish === null && isExempt(pull, opened.policy.settings)) return exemption(pull);
  const conversation = await opened.client.readConversation();
  const waiting = wish === null ? await reasonToWait(opened, conversation, host) : null;
  if (waiting !== null) return overridden(pull, conversation) ?? withoutReview('waiting', waiting);
  await announce();

  const result = await computeResult(opened, conversation, host, wish ?? { reading: 'new' });
  host.options.signal?.throwIfAborted();
  const publication = await publishReport(result, opened, host);
  if (publication.newBase === null) return outcomeOf(publication, pull);
  // The gate belongs to the same commit, so this result must not be left on it.
  return reviewAgainstBase({ ...pull, base: { ref: publication.newBase } }, host, wish, announce);
}

async function reasonToWait(
  opened: OpenedPullRequest,
  conversation: Conversation,
  host: Host,
): Promise<string | null> {
  const { settings } = opened.policy;
  if (opened.pull.isDraft && settings.skip.drafts) return 'Waiting until the draft is ready';
  if (isPaused(conversation)) return 'Paused; comment "/review resume" to go on';
  if (settings.triage !== 'confirm' || host.options.access.models === null) return null;
  const preview = await previewPanel(opened, conversation, host);
  if (preview.estimate.calls === 0) return null;
  await postTriage(preview, opened, conversation, host);
  return 'Waiting for a "/review" comment to confirm the panel';
}

import type { Gate, GateState } from '../github/gate.js';
import type { Conversation, PullRequest } from '../github/pull-request.js';
import { describeOverride } from '../report/wording.js';
import { awaitPullRequest } from './await-pull-request.js';
import { computeResult, previewPanel, type Wish } from './compute-result.js';
import { authorExemption, explainLabel, labelExemption } from './exemption.js';
import type { Host } from './host.js';
import { idOfJob, type PullRequestJob } from './jobs.js';
import { keepResult } from './keep-result.js';
import { checkOpenOrMerged } from './merged-pull-request.js';
import { NOTHING_TO_DO, underGate, withoutReview, type Outcome } from './outcome.js';
import { postTriage } from './publish/post-triage.js';
import { publishReport } from './publish/publish-report.js';
import { staySilent } from './publish/stay-silent.js';
import { openPullRequest, type OpenedPullRequest } from './read-pull-request.js';
import { outcomeOf, replay } from './replay.js';
import { isPaused, readDecisions } from './state/decisions.js';
import { findSummary } from './state/own-comments.js';

/** A merged pull request has nothing left to guard, and its last result stays as it was merged. */
const NO_GATE: Gate = { set: () => Promise.resolve(), readTimes: () => Promise.resolve([]) };

/** What a review was started by. */
interface Occasion {
  /** Null if nobody asked for it. */
  wish: Wish | null;
  /** Whether the settings may leave a clean result without a comment. */
  mayStaySilent: boolean;
}

/** Reviews the current head after an event, unless the pull request is to wait or is exempt. */
export async function reviewPullRequest(job: PullRequestJob, host: Host): Promise<Outcome> {
  const pull = await awaitPullRequest(job, host);
  if (job.isRequested) {
    checkOpenOrMerged(pull);
    const occasion = { wish: { reading: 'new' }, mayStaySilent: pull.isOpen } as const;
    const outcome = await reviewUnderGate(pull, host, occasion);
    return pull.isOpen ? outcome : { ...outcome, gate: null };
  }
  if (!pull.isOpen) return NOTHING_TO_DO;
  const keeping = { pull, host, gate: gateOf(pull, host) };
  const kept = job.keepsResult ? await keepResult(job, keeping) : undefined;
  return kept ?? reviewHead(pull, host, null);
}

/** Reviews a head, posts the result and sets the gate. A person's `wish` never has to wait. */
export function reviewHead(pull: PullRequest, host: Host, wish: Wish | null): Promise<Outcome> {
  return reviewUnderGate(pull, host, { wish, mayStaySilent: wish === null });
}

function reviewUnderGate(pull: PullRequest, host: Host, occasion: Occasion): Promise<Outcome> {
  const review = async (announce: () => Promise<void>): Promise<Outcome> => {
    // At once, so that a result for an earlier base stops counting. A draft may not be reviewed.
    const isLikely = occasion.wish !== null || !pull.isDraft;
    if (isLikely) await announce();
    return reviewAgainstBase(pull, host, occasion, isLikely ? () => Promise.resolve() : announce);
  };
  // An override is the way out when no review can run, so a failed one must not undo it.
  const override = async (): Promise<GateState | null> =>
    overridden(pull, await host.pullRequest(pull.number).readConversation())?.gate ?? null;
  return underGate(gateOf(pull, host), host, review, override);
}

export function gateOf(pull: PullRequest, host: Host): Gate {
  if (pull.merge !== undefined) return NO_GATE;
  return host.gate(pull.head.sha, idOfJob({ kind: 'pull-request', number: pull.number }));
}

/** The passing outcome for a head that somebody has overridden, or else null. */
export function overridden(pull: PullRequest, conversation: Conversation): Outcome | null {
  const { override } = readDecisions(conversation, pull.head.sha, conversation.baseRef);
  return override && withoutReview('passed', describeOverride(override));
}

async function reviewAgainstBase(
  pull: PullRequest,
  host: Host,
  occasion: Occasion,
  announce: () => Promise<void>,
): Promise<Outcome> {
  const { wish, mayStaySilent } = occasion;
  const opened = await openPullRequest(pull, host);
  const conversation = await opened.client.readConversation();
  // A label is somebody's decision about this pull request, so it also lifts an incomplete review.
  const labelled = wish === null ? labelExemption(opened, conversation) : null;
  if (labelled !== null) return labelled;
  const excuse = wish === null ? await excuseFromReview(opened, conversation, host) : null;
  if (excuse !== null) {
    // Somebody may have asked for a review all the same, and its failure must not be covered up.
    const hasFailed = findSummary(conversation)?.state?.passed === false;
    return (hasFailed ? await replay({ pull, host }, conversation) : undefined) ?? excuse;
  }
  await announce();

  const result = await computeResult(opened, conversation, host, wish ?? { reading: 'new' });
  host.options.signal?.throwIfAborted();
  const silent = mayStaySilent ? await staySilent(result.report, opened) : null;
  if (silent !== null) return silent;
  const publication = await publishReport(result, opened, host);
  if (publication.newBase === null) return explainLabel(outcomeOf(publication, pull), opened);
  // The gate belongs to the same commit, so this result must not be left on it.
  const { stackBase } = await opened.client.get();
  const retargeted = { ...pull, stackBase, base: { ref: publication.newBase } };
  return reviewAgainstBase(retargeted, host, occasion, announce);
}

/** The outcome for a head that is not to be reviewed unasked, or else null. */
async function excuseFromReview(
  opened: OpenedPullRequest,
  conversation: Conversation,
  host: Host,
): Promise<Outcome | null> {
  const { pull } = opened;
  const exemption = await authorExemption(opened, conversation, host);
  if (exemption !== null) return exemption;
  const waiting = await reasonToWait(opened, conversation, host);
  if (waiting === null) return null;
  return overridden(pull, conversation) ?? withoutReview('waiting', waiting);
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

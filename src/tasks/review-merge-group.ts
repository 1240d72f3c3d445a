import type { Settings } from '../config/settings.js';
import { readChange } from '../diff/read-change.js';
import { GitTree } from '../git/tree.js';
import type { Conversation, PullRequest } from '../github/pull-request.js';
import type { History } from '../review/history/history.js';
import { reviewChange } from '../review/review-change.js';
import { findExemption, knownBlockers } from './exemption.js';
import type { Host } from './host.js';
import { idOfJob, type MergeGroupJob } from './jobs.js';
import { gateStateOf, underGate, withoutReview, type Outcome } from './outcome.js';
import { prepareReview, readPolicy } from './prepare-review.js';
import { openPullRequest, withHistory } from './read-pull-request.js';
import { overridden } from './review-pull-request.js';
import { decisionsOfKind, readDecisions } from './state/decisions.js';
import { findSummary } from './state/own-comments.js';

/**
 * Reports on a merge queue's commit. A pull request that passed keeps its result: a second opinion
 * at the last moment would eject it at random. Any other group is reviewed, with nothing posted.
 */
export function reviewMergeGroup(job: MergeGroupJob, host: Host): Promise<Outcome> {
  return underGate(host.gate(job.headSha, idOfJob(job)), host, async (announce) => {
    await announce();
    if (job.number === null) return reviewGroup(job, host);
    const client = host.pullRequest(job.number);
    const pull = await client.get();
    const conversation = await client.readConversation();
    const earlier = await earlierPass(pull, conversation, host);
    return earlier ?? reviewGroup(job, host, conversation);
  });
}

async function earlierPass(
  pull: PullRequest,
  conversation: Conversation,
  host: Host,
): Promise<Outcome | null> {
  const override = overridden(pull, conversation);
  if (override !== null) return override;
  const state = findSummary(conversation)?.state;
  if (state?.passed && state.head === pull.head.sha && state.baseRef === pull.base.ref) {
    return withoutReview('passed', `Passed as a pull request, at ${state.head.slice(0, 7)}`);
  }
  const opened = await openPullRequest(pull, host);
  return findExemption(opened, conversation, host);
}

/** What was dismissed on the pull request must not eject it from the queue. */
function dismissalsIn(conversation: Conversation, job: MergeGroupJob, settings: Settings): History {
  return {
    reading: 'full',
    last: null,
    // Nor may the queue's reading let a blocker through by missing it.
    lost: knownBlockers(conversation, settings),
    known: decisionsOfKind(conversation, 'dismissal').map(({ finding }) => finding),
    decisions: readDecisions(conversation, job.headSha, conversation.baseRef),
    remarks: [],
  };
}

async function reviewGroup(
  job: MergeGroupJob,
  host: Host,
  conversation?: Conversation,
): Promise<Outcome> {
  const { baseSha: base, headSha: head } = job;
  const remote = await host.openRepository(job.cloneUrl);
  await remote.fetchCommits([base, head]);
  const policy = await readPolicy(new GitTree(remote.git, base), host.options, host);
  const labels = { subject: 'a merge group', base, head };
  const revisions = { git: remote.git, base, head, settings: base, labels, commits: [] };
  const change = withHistory(await readChange(revisions), job.cloneUrl, host);
  const request = prepareReview(change, policy, host.options);
  const history = conversation && dismissalsIn(conversation, job, policy.settings);
  const report = await reviewChange({ ...request, history, stack: { isUnwanted: true } });
  host.options.signal?.throwIfAborted();
  return { gate: gateStateOf(report, {}), report, inlineIds: new Set() };
}

import { readChange } from '../diff/read-change.js';
import { GitTree } from '../git/tree.js';
import { reviewChange } from '../review/review-change.js';
import type { Host } from './host.js';
import { idOfJob, type MergeGroupJob } from './jobs.js';
import { gateStateOf, underGate, withoutReview, type Outcome } from './outcome.js';
import { prepareReview, readPolicy } from './prepare-review.js';
import { findSummary } from './state/own-comments.js';
import { openPullRequest } from './read-pull-request.js';
import { exemption, isExempt, overridden } from './review-pull-request.js';

/**
 * Reports on a merge queue's commit. A pull request that passed keeps its result: a second opinion
 * at the last moment would eject it at random. Any other group is reviewed, with nothing posted.
 */
export function reviewMergeGroup(job: MergeGroupJob, host: Host): Promise<Outcome> {
  return underGate(host.gate(job.headSha, idOfJob(job)), host, async (announce) => {
    await announce();
    const earlier = job.number === null ? null : await earlierPass(job.number, host);
    return earlier ?? reviewGroup(job, host);
  });
}

async function earlierPass(number: number, host: Host): Promise<Outcome | null> {
  const client = host.pullRequest(number);
  const pull = await client.get();
  const conversation = await client.readConversation();
  const override = overridden(pull, conversation);
  if (override !== null) return override;
  const state = findSummary(conversation)?.state;
  if (state?.passed && state.head === pull.head.sha && state.baseRef === pull.base.ref) {
    return withoutReview('passed', `Passed as a pull request, at ${state.head.slice(0, 7)}`);
  }
  const { policy } = await openPullRequest(pull, host);
  return isExempt(pull, policy.settings) ? exemption(pull) : null;
}

async function reviewGroup(job: MergeGroupJob, host: Host): Promise<Outcome> {
  const { baseSha: base, headSha: head } = job;
  const remote = await host.openRepository(job.cloneUrl);
  await remote.fetchCommits([base, head]);
  const policy = await readPolicy(new GitTree(remote.git, base), host.options);
  const labels = { subject: 'a merge group', base, head };
  const revisions = { git: remote.git, base, head, settings: base, labels, commits: [] };
  const report = await reviewChange(
    prepareReview(await readChange(revisions), policy, host.options),
  );
  host.options.signal?.throwIfAborted();
  return { gate: gateStateOf(report, {}), report, inlineIds: new Set() };
}

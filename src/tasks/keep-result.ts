import { orWarn } from '../github/errors.js';
import type { Gate } from '../github/gate.js';
import type { PullRequest } from '../github/pull-request.js';
import { ConclaveError } from '../support/errors.js';
import { explainLabel, labelExemption } from './exemption.js';
import type { Host } from './host.js';
import type { PullRequestJob } from './jobs.js';
import { labelMatters } from './labels.js';
import { withoutReview, type Outcome } from './outcome.js';
import { openPullRequest } from './read-pull-request.js';
import { hasResult, replay } from './replay.js';

interface Keeping {
  pull: PullRequest;
  host: Host;
  gate: Gate;
}

/** Where the result cannot be shown again, a review follows, and puts its trouble on the gate. */
export async function keepResult(
  job: PullRequestJob,
  keeping: Keeping,
): Promise<Outcome | undefined> {
  try {
    return await showAgain(job, keeping);
  } catch (error) {
    if (error instanceof ConclaveError) return undefined;
    throw error;
  }
}

async function showAgain(job: PullRequestJob, keeping: Keeping): Promise<Outcome | undefined> {
  const { pull, host, gate } = keeping;
  const opened = await openPullRequest(pull, host);
  const conversation = await opened.client.readConversation();
  const exemption = labelExemption(opened, conversation);
  const label = job.announced?.label;
  if (label !== undefined && !labelMatters(label.name, opened.policy.settings.skip)) {
    // The gate is the only record of a review that is under way, was stopped or left no comment.
    const shown = await gate.readShown?.();
    const canReplay = exemption === null && hasResult(pull, conversation);
    if (shown && (shown.state === 'waiting' || !canReplay)) {
      return withoutReview(shown.state, shown.title);
    }
  }
  const kept = exemption ?? (await replay(keeping, conversation));
  const outcome = kept && explainLabel(kept, opened);
  if (outcome?.gate) await gate.set(outcome.gate).catch(orWarn(host.warn));
  return outcome;
}

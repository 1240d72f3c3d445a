import type { PullRequest } from '../github/pull-request.js';
import { labelExemption } from '../tasks/exemption.js';
import type { Host } from '../tasks/host.js';
import { reviewForLabelEvent, type Job } from '../tasks/jobs.js';
import { labelMatters } from '../tasks/labels.js';
import { openPullRequest } from '../tasks/read-pull-request.js';
import type { Work } from './store/order.js';

type LabelChange = Extract<Work, { kind: 'label' }>;

export function labelOfEvent(name: string, payload: unknown): LabelChange | null {
  const review = reviewForLabelEvent(name, payload);
  return review && { kind: 'label', number: review.number, announced: review.announced };
}

/** A review, if the settings name the label. Only a worker may ask GitHub for them. */
export async function jobsOfLabel({ number, announced }: LabelChange, host: Host): Promise<Job[]> {
  const pull = await host.pullRequest(number).get();
  if (!pull.isOpen) return [];
  const { policy } = await openPullRequest(pull, host);
  const matters = labelMatters(announced?.label?.name, policy.settings.skip);
  return matters ? [{ kind: 'pull-request', number, announced }] : [];
}

export async function isExemptByLabel(pull: PullRequest, host: Host): Promise<boolean> {
  const opened = await openPullRequest(pull, host);
  return labelExemption(opened, await opened.client.readConversation()) !== null;
}

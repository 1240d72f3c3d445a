import { setTimeout as sleep } from 'node:timers/promises';
import type { PullRequest } from '../github/pull-request.js';
import { ConclaveError } from '../support/errors.js';
import type { Announcement } from './announcement.js';
import type { ReadingHost } from './host.js';
import type { PullRequestJob } from './jobs.js';

const PAUSES = [250, 750, 1000, 2000, 4000, 8000];

/** The pull request, once GitHub's API shows what the event told of, or something later. */
export async function awaitPullRequest(
  { number, announced = {} }: Pick<PullRequestJob, 'number' | 'announced'>,
  host: ReadingHost,
): Promise<PullRequest> {
  const { signal } = host.options;
  for (let attempt = 0; ; attempt++) {
    const pull = await host.pullRequest(number).get();
    const lag = signal?.aborted ? 'none' : await judgeLag(pull, announced, host);
    const pause = PAUSES[attempt];
    if (lag === 'none' || (lag === 'possible' && pause === undefined)) return pull;
    if (pause === undefined) {
      throw new ConclaveError(
        `GitHub still shows pull request ${number} as it was before this event.`,
        'Run the review again in a minute.',
      );
    }
    await sleep(pause, undefined, { signal }).catch(() => undefined);
  }
}

/** Events also come late, so an answer that differs from one may as well be the newer of the two. */
async function judgeLag(
  pull: PullRequest,
  announced: Announcement,
  host: ReadingHost,
): Promise<'none' | 'possible' | 'certain'> {
  const { head = pull.head.sha, formerHead } = announced;
  if (head === pull.head.sha && hasAnnouncedState(pull, announced)) return 'none';
  if (head !== pull.head.sha && pull.isOpen) {
    const tip = await readBranchTip(pull, host);
    if (tip !== null && tip !== pull.head.sha) return 'certain';
    if (tip !== null && hasAnnouncedState(pull, announced)) return 'none';
  }
  const lead = Date.parse(pull.updatedAt ?? '') - Date.parse(announced.updatedAt ?? '');
  if (lead < 0) return 'certain';
  return lead > 0 && pull.head.sha !== formerHead ? 'none' : 'possible';
}

function hasAnnouncedState(pull: PullRequest, announced: Announcement): boolean {
  const { baseRef = pull.base.ref, isReady, isOpen, isStacked, label } = announced;
  const lacks = [isReady && pull.isDraft, isOpen && !pull.isOpen, isStacked && !pull.isStacked];
  const showsLabel = label === undefined || pull.labels.includes(label.name) === label.isSet;
  return baseRef === pull.base.ref && showsLabel && !lacks.includes(true);
}

/** Git does not lag. Null for a fork, whose branch the token may not read. */
async function readBranchTip(pull: PullRequest, host: ReadingHost): Promise<string | null> {
  if (pull.isFork) return null;
  try {
    const remote = await host.openRepository(pull.repository.cloneUrl);
    return await remote.fetchBranch(pull.head.ref);
  } catch (error) {
    if (error instanceof ConclaveError) return null;
    throw error;
  }
}

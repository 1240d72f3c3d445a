import { warnOf } from '../log.js';
import { repeat } from '../repeat.js';
import type { Services } from '../services.js';
import { LEASE_SECONDS, type Claim } from '../store/job-queue.js';
import type { ReviewThread } from './review-thread.js';

const RENEW_SECONDS = 4;
const LOOK_SECONDS = 1;

/** Keeps a job's lease and looks out for a newer push, until the returned function is called. */
export function watchClaim(
  claim: Claim,
  thread: ReviewThread,
  { queue, log }: Services,
): () => void {
  const warn = warnOf(log, 'Could not watch over a job');
  const halt = (): void => void thread.calls().halt(claim.id).catch(warn);
  // Cut off from the database, a worker must stop before another is given its job.
  const lease = setTimeout(halt, (LEASE_SECONDS - 1) * 1000);
  let isOver = false;
  let lastSeen: string | undefined;

  async function renew(): Promise<void> {
    const isOurs = await queue.renew(claim);
    if (isOver) return;
    if (isOurs) lease.refresh();
    else halt();
  }

  async function look(): Promise<void> {
    const newest = await queue.newestReview(claim);
    if (isOver || newest === undefined || newest === lastSeen) return;
    if (await thread.calls().checkHead(claim.id)) lastSeen = newest;
  }

  const ends = [repeat(RENEW_SECONDS, renew, warn), repeat(LOOK_SECONDS, look, warn)];
  return () => {
    isOver = true;
    clearTimeout(lease);
    for (const end of ends) void end();
  };
}

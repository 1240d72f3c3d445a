import pLimit from 'p-limit';
import { Git } from '../../git/git.js';
import { warnOf } from '../log.js';
import { repeat } from '../repeat.js';
import { queueDueSchedules } from '../schedule/queue-due.js';
import type { Services } from '../services.js';
import type { Claim } from '../store/job-queue.js';
import { takeCacheSlot } from './cache-slot.js';
import { startReviewThread } from './review-thread.js';
import { runClaim } from './run-claim.js';

const POLL_SECONDS = 0.5;
const REMOVAL_SECONDS = 2;
const ABANDONED_SECONDS = 60;
const SCHEDULE_SECONDS = 30;
/**
 * An installation at GitHub's rate limit can hold every place for a quarter of an hour. When all
 * have been held for this long, one more opens for the installations that have no job running.
 */
const HELD_SECONDS = 120;

export interface Worker {
  /** Looks for work now, in place of at the next poll. */
  wake(): void;
  /** Takes no more jobs. After the grace, reviews are handed back; commands run to their end. */
  drain(): Promise<void>;
}

export async function startWorker(services: Services): Promise<Worker> {
  const { queue, records, settings, log } = services;
  // A worker with no git would take jobs from those that have it, and fail them for good.
  await new Git(process.cwd(), process.env).run(['--version']);
  const slot = await takeCacheSlot(settings.dataFolder);
  const thread = await startReviewThread(services, slot.folder);
  const warn = warnOf(log, 'Worker');
  const running = new Map<string, Promise<void>>();
  const commands = new Set<string>();
  const turn = pLimit(1);
  let isDraining = false;
  let lastRemoval = 0;
  let filledAt = 0;

  function start(claim: Claim): void {
    const done = runClaim(claim, thread, services, ({ work }) => {
      if (work.kind === 'command') commands.add(claim.id);
    });
    const end = (): void => {
      running.delete(claim.id);
      commands.delete(claim.id);
      wake();
    };
    running.set(claim.id, done.catch(warn).finally(end));
  }

  async function fill(): Promise<void> {
    while (!isDraining && running.size <= settings.jobsAtOnce) {
      const isFull = running.size === settings.jobsAtOnce;
      if (isFull && Date.now() - filledAt < HELD_SECONDS * 1000) return;
      const claim = await queue.claim({ isForIdleOnly: isFull });
      if (claim === null) return;
      // Its lease ran out while an earlier attempt, which has been told to halt, is still here.
      if (running.has(claim.id)) return queue.postpone(claim, 10);
      if (!isFull) filledAt = Date.now();
      start(claim);
    }
  }

  function wake(): void {
    if (turn.pendingCount === 0) turn(fill).catch(warn);
  }

  async function removeUninstalled(): Promise<void> {
    for (const { id, folder } of await records.removalsAfter(lastRemoval)) {
      await thread.calls().removeCache(folder);
      lastRemoval = id;
    }
  }

  function haltReviews(): void {
    for (const id of running.keys()) if (!commands.has(id)) thread.calls().halt(id).catch(warn);
  }

  const ends = [
    repeat(POLL_SECONDS, () => turn(fill), warn),
    repeat(REMOVAL_SECONDS, removeUninstalled, warn),
    repeat(SCHEDULE_SECONDS, () => queueDueSchedules(services, Date.now()), warn),
    repeat(ABANDONED_SECONDS, () => slot.removeAbandoned(), warn),
  ];

  async function drain(): Promise<void> {
    isDraining = true;
    const haltAt = Date.now() + settings.graceSeconds * 1000;
    await Promise.all([...ends.map((end) => end()), turn(fill)]);
    const grace = setInterval(() => {
      if (Date.now() >= haltAt) haltReviews();
    }, 200);
    await Promise.all(running.values());
    clearInterval(grace);
    await thread.stop();
    await slot.unlock();
  }

  return { wake, drain };
}

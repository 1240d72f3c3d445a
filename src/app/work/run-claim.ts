import { messageOf } from '../../support/errors.js';
import { joinAnnouncements } from '../../tasks/announcement.js';
import type { PullRequestJob } from '../../tasks/jobs.js';
import { lineOf, logHandled } from '../log.js';
import type { Services } from '../services.js';
import type { Claim } from '../store/job-queue.js';
import { readOrder, type Order } from '../store/order.js';
import type { JobEnding } from './protocol.js';
import type { ReviewThread } from './review-thread.js';
import { watchClaim } from './watch-claim.js';

const PAUSE_SECONDS = [1, 10, 60];
const LONGEST_PAUSE_SECONDS = 240;
/** After its last attempt, a job gets this many more turns to put its failure on the check. */
const TURNS_TO_REPORT = 5;

/** Has the thread attempt a job, and tells the queue, the log and the metrics how that ended. */
export async function runClaim(
  claim: Claim,
  thread: ReviewThread,
  services: Services,
  onStart: (order: Order) => void,
): Promise<void> {
  const { queue, log, metrics, settings } = services;
  const startedAt = performance.now();
  const deliveries: string[] = [];
  let order: Order | undefined;

  async function attempt(): Promise<JobEnding> {
    order = readOrder(claim.data);
    onStart(order);
    if (order.work.kind === 'pull-request' && claim.attempt <= settings.attempts) {
      const absorbed = await queue.absorbReviews(claim);
      deliveries.push(...absorbed.map(({ delivery }) => delivery));
      order = { ...order, work: withNewsOf(absorbed, order.work) };
    }
    const ending = await thread.calls().run({ id: claim.id, attempt: claim.attempt, order });
    for (const work of ending.followUps ?? []) await queue.add({ ...order, work });
    if (!ending.followUps?.length) deliveries.push(order.delivery);
    return ending;
  }

  const endWatch = watchClaim(claim, thread, services);
  const isLastTurn = claim.attempt >= settings.attempts + TURNS_TO_REPORT;
  const { outcome, note } = await attempt()
    .catch((error: unknown): JobEnding => {
      return { outcome: isLastTurn ? 'failed' : 'retried', note: messageOf(error) };
    })
    .finally(endWatch);
  await settle(claim, outcome, services);

  const seconds = Math.round(performance.now() - startedAt) / 1000;
  const kind = order?.work.kind ?? 'unknown';
  const fields = { delivery: order?.delivery, kind, attempt: claim.attempt, outcome, seconds };
  metrics.countAttempt(kind, outcome, seconds);
  log[outcome === 'failed' ? 'error' : 'info'](fields, `${nameOf(order)}: ${lineOf(note)}`);
  if (outcome === 'retried' || outcome === 'released') return;
  for (const delivery of deliveries) logHandled(log, delivery);
}

/** A review that stands in for others must wait for the API to show what they told of. */
function withNewsOf(absorbed: readonly Order[], job: PullRequestJob): PullRequestJob {
  const news = [job, ...absorbed.map(({ work }) => work)].flatMap((work) =>
    work.kind === 'pull-request' ? (work.announced ?? []) : [],
  );
  return { ...job, announced: joinAnnouncements(news) };
}

function settle(claim: Claim, outcome: JobEnding['outcome'], { queue }: Services): Promise<void> {
  switch (outcome) {
    case 'retried':
      return queue.postpone(claim, PAUSE_SECONDS[claim.attempt - 1] ?? LONGEST_PAUSE_SECONDS);
    case 'released':
      return queue.release(claim);
    case 'failed':
      return queue.abandon(claim);
    default:
      return queue.finish(claim);
  }
}

function nameOf(order: Order | undefined): string {
  if (order === undefined) return 'A job';
  const { repository, work } = order;
  const number = 'number' in work ? work.number : null;
  return `${repository.owner}/${repository.repo}${number === null ? '' : `#${number}`}`;
}

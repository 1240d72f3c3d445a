import { awaitPullRequest } from '../../tasks/await-pull-request.js';
import type { Host } from '../../tasks/host.js';
import type { Outcome } from '../../tasks/outcome.js';
import { laneOf, type Order } from '../store/order.js';
import type { Records } from '../store/records.js';

/** A webhook that comes late must not put a second check run on a head that has its result. */
export async function isOldNews(order: Order, host: Host, records: Records): Promise<boolean> {
  if (!order.isNews || order.work.kind !== 'pull-request') return false;
  const reviewed = await records.readReviewed(laneOf(order));
  if (reviewed === undefined) return false;
  return (await awaitPullRequest(order.work, host)).head.sha === reviewed;
}

/** Any job may rewrite the summary, and a push may later return to the head that is remembered. */
export function forgetResult(order: Order, records: Records): Promise<void> {
  return records.writeReviewed(laneOf(order), null);
}

export async function rememberResult(
  order: Order,
  { report }: Outcome,
  records: Records,
): Promise<void> {
  if (order.work.kind !== 'pull-request' || report?.status !== 'complete') return;
  // The gate is concluded, so a failure here must not bring another attempt.
  await records.writeReviewed(laneOf(order), report.head).catch(() => undefined);
}

import type { ReadingHost } from '../../tasks/host.js';
import { openDefaultBranch } from '../../tasks/plans/default-branch.js';
import type { Order } from '../store/order.js';
import type { Schedules } from '../store/schedules.js';
import type { JobEnding } from '../work/protocol.js';
import { nextRun } from './next-run.js';

/** A run that is due also starts here, so that a lost webhook cannot keep a schedule alive. */
export async function renewSchedule(
  { installation, repository, work }: Order,
  host: ReadingHost,
  schedules: Schedules,
): Promise<JobEnding> {
  const cron = (await openDefaultBranch(host)).policy.settings.plans.schedule;
  if (cron === undefined) {
    await schedules.removeSchedules(installation, repository.id);
    return { outcome: 'done', note: 'Plans are not scheduled' };
  }
  await schedules.writeSchedule({ installation, repository, cron, due: nextRun(cron, Date.now()) });
  const isDue = work.kind === 'schedule' && work.isDue;
  const note = `Plans are scheduled at ${cron}`;
  return { outcome: 'done', note, followUps: isDue ? [{ kind: 'plans' }] : [] };
}

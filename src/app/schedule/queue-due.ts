import type { Services } from '../services.js';
import { nextRun } from './next-run.js';

/** Every process names a run alike, so the queue takes it once. Missed runs become one. */
export async function queueDueSchedules(
  { queue, records }: Pick<Services, 'queue' | 'records'>,
  now: number,
): Promise<void> {
  for (const schedule of await records.dueSchedules(now)) {
    const { installation, repository, cron, due } = schedule;
    const delivery = `schedule-${repository.id}-${due}`;
    await queue.add({
      delivery,
      installation,
      repository,
      work: { kind: 'schedule', isDue: true },
    });
    await records.advanceSchedule(schedule, nextRun(cron, now));
  }
}

import { CronExpressionParser } from 'cron-parser';
import { messageOf, UsageError } from '../../support/errors.js';

/** In epoch milliseconds. */
export function nextRun(cron: string, after: number): number {
  try {
    return CronExpressionParser.parse(cron, { currentDate: after, tz: 'UTC' }).next().getTime();
  } catch (error) {
    throw new UsageError(
      `"${cron}" never comes due (${messageOf(error)}).`,
      'Correct "plans.schedule".',
    );
  }
}

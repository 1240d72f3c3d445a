import { headline } from '../../report/headline.js';
import { UsageError } from '../../support/errors.js';
import type { Outcome } from '../outcome.js';
import type { Command, Invocation } from './command.js';

const REVIEWS = ['', 'full', 'only', 'skip'];
/** The rest act on the gate, on later pushes or on the branch, and none of those is left. */
const OTHERS = ['triage', 'describe', 'ask', 'dismiss', 'help'];

export async function runAfterMerge(
  command: Command,
  invocation: Invocation,
): Promise<Outcome | undefined> {
  const isReview = REVIEWS.includes(command.name);
  if (!isReview && !OTHERS.includes(command.name)) {
    throw new UsageError(
      `This pull request is merged, so \`/review ${command.name}\` has nothing to act on.`,
      'Comment `/review` to review what was merged.',
    );
  }
  const outcome = await command.run(invocation);
  if (isReview && outcome?.report) {
    // No check changes, and the summary may be far up the page.
    const link = outcome.gate?.url === undefined ? '' : ` See the [summary](${outcome.gate.url}).`;
    const result = `**${headline(outcome.report)}**.${link}`;
    await invocation.reply(`Reviewed what was merged, with no effect on any check. ${result}`);
  }
  return outcome && { ...outcome, gate: null };
}

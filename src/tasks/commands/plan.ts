import type { Change } from '../../diff/change.js';
import { UsageError } from '../../support/errors.js';
import { matchGlobs } from '../../support/globs.js';
import { shorten } from '../../support/words.js';
import type { Policy } from '../prepare-review.js';
import { blobUrlOf, openPullRequest, readPullRequestChange } from '../read-pull-request.js';
import type { Invocation } from './command.js';

/** Leaves room for the reply's marker. */
const REPLY_BYTES = 60_000;

/** Answers with the whole result for some plans at the head. The gate is left alone. */
export async function showPlans(invocation: Invocation): Promise<undefined> {
  const { argument, pull, host, isAnswered, reply } = invocation;
  if (isAnswered) return;
  const opened = await openPullRequest(pull, host);
  const change = await readPullRequestChange(opened, host);
  const { mayBePlan, planRequest, renderPlansMarkdown, reviewPlans, sourcesIn } =
    await import('../plans/plan-request.js');
  const isNamed = argument !== '';
  const paths = isNamed
    ? [await namedPlan(argument, change)]
    : changedPlans(change, opened.policy).filter(mayBePlan);
  if (paths.length === 0) {
    throw new UsageError('This pull request changes no plan.', 'Write `/review plan PATH`.');
  }
  const report = await reviewPlans(
    sourcesIn(change.headTree, paths, { isNamed }),
    planRequest(change.headTree, opened.policy, host.options),
  );
  host.options.signal?.throwIfAborted();
  const links = { blobUrl: blobUrlOf(pull), head: change.head };
  await reply(renderPlansMarkdown(report, { ...links, maxBytes: REPLY_BYTES }));
}

async function namedPlan(argument: string, { headTree }: Change): Promise<string> {
  const path = argument.replace(/^`(.*)`$/, '$1').replace(/^\.?\//, '');
  if ((await headTree.paths()).includes(path)) return path;
  throw new UsageError(
    `There is no file "${shorten(path, 200)}" at this commit.`,
    'Write its path from the top of the repository.',
  );
}

function changedPlans({ files }: Change, { settings }: Policy): string[] {
  return files
    .filter(({ status }) => status !== 'deleted')
    .map(({ path }) => path)
    .filter(matchGlobs(settings.plans.paths));
}

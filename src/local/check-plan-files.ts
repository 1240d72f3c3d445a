import { openHistory } from '../git/file-history.js';
import { EMPTY_TREE, GitTree } from '../git/tree.js';
import { sumUsage } from '../model/usage.js';
import { findPlans, sourcesIn } from '../plans/find-plans.js';
import { reviewPlans, type PlanRequest } from '../plans/review-plans.js';
import type { PlansReport } from '../report/plan-report.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import { dateToday } from '../support/words.js';
import { readPolicy, type ReviewOptions } from '../tasks/prepare-review.js';
import { fixPlans, type Fixing } from './fix-plans.js';
import { groupPlans, sourceOnDisk, type PlanGroup } from './plan-files.js';
import { warnOfInherited, type Workspace } from './workspace.js';

/** The part of a request that is the same for every repository. */
type Run = Pick<PlanRequest, 'redTeam' | 'signal' | 'onPanel'>;

/** With `fixing`, the plans are fixed and checked again. */
export function checkPlanFiles(
  paths: readonly string[],
  options: ReviewOptions,
  workspace: Workspace,
  run: Run,
  fixing?: Fixing,
): Promise<PlansReport> {
  return withScratchFolder(async (scratch) => {
    const report: PlansReport = { version: 1, plans: [], finished: [] };
    for (const group of await groupPlans(paths, workspace, scratch)) {
      const { plans, finished } = await reviewGroup(
        group,
        await prepareRequest(group, options, run, workspace),
        fixing,
      );
      report.plans.push(...plans);
      report.finished.push(...finished);
    }
    return report;
  });
}

async function prepareRequest(
  { repository }: PlanGroup,
  options: ReviewOptions,
  run: Run,
  workspace: Workspace,
): Promise<PlanRequest> {
  const onDisk = await repository?.workingTree();
  const tree = repository && onDisk ? new GitTree(repository.reader, onDisk) : EMPTY_TREE;
  const head = await repository?.findCommit('HEAD');
  const history =
    repository && head ? await openHistory(repository.reader, head, onDisk) : undefined;
  const policy = await readPolicy(tree, options);
  warnOfInherited(policy, workspace);
  const { settings, documentPersonas: personas } = policy;
  return { ...run, tree, history, settings, personas, access: options.access, today: dateToday() };
}

async function reviewGroup(
  { root, sources }: PlanGroup,
  request: PlanRequest,
  fixing: Fixing | undefined,
): Promise<PlansReport> {
  const { tree, settings, signal } = request;
  const report = await reviewPlans(
    sources ?? sourcesIn(tree, await findPlans(tree, settings.plans.paths)),
    request,
  );
  if (!fixing || signal?.aborted) return report;
  const changed = await fixPlans(report.plans, root, fixing);
  const again = await reviewPlans(
    changed.map((path) => sourceOnDisk(root, path, true)),
    request,
  );
  const plans = report.plans.map((before) => {
    const after = again.plans.find(({ path }) => path === before.path);
    return after
      ? { ...after, usage: sumUsage([...before.usage.calls, ...after.usage.calls]) }
      : before;
  });
  return { ...report, plans };
}

import { openHistory } from '../git/file-history.js';
import { EMPTY_TREE, GitTree } from '../git/tree.js';
import { accessRedTeam } from '../model/red-team.js';
import { sumUsage } from '../model/usage.js';
import { findPlans, sourcesIn } from '../plans/find-plans.js';
import { reviewPlans, type PlanRequest } from '../plans/review-plans.js';
import { renderPlansHtml } from '../report/html/plans.js';
import { renderPlansMarkdown } from '../report/markdown/plans.js';
import type { PlansReport } from '../report/plan-report.js';
import { plainLine } from '../report/text/plain-text.js';
import { renderPlansText } from '../report/text/plans.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import { dateToday } from '../support/words.js';
import { readPolicy, type ReviewOptions } from '../tasks/prepare-review.js';
import { EXIT } from './exit-codes.js';
import { watchInterrupts } from './interrupts.js';
import { checkOutput, textOptions, toJson, writeResult } from './output.js';
import type { PlansFlags } from './plans-command.js';
import { fixPlans } from './plans-fix.js';
import { groupPlans, sourceOnDisk, type PlanGroup } from './plans-sources.js';
import { keepStats } from './stats-store.js';
import { readOptions } from './target.js';

/** The part of a request that is the same for every repository. */
type Run = Pick<PlanRequest, 'redTeam' | 'signal' | 'onPanel'>;

export async function runPlans(paths: readonly string[], flags: PlansFlags): Promise<number> {
  await checkOutput(flags);
  const options = await readOptions(flags);
  const redTeam = flags.redTeam ? await accessRedTeam(process.env) : undefined;
  if (options.access.models === null && (flags.format !== 'text' || flags.output !== undefined)) {
    process.stderr.write('Checks only: no model is used. Set CONCLAVE_MODEL to run the panel.\n');
  }
  const { signal, protect } = watchInterrupts();
  const onPanel = (path: string, reviewers: string[]): void => {
    protect();
    process.stderr.write(`${plainLine(`Asking ${reviewers.join(', ')} about ${path}`)}\n`);
  };
  const report = await checkPlans(paths, options, { redTeam, signal, onPanel }, flags.fix);
  for (const plan of report.plans) await keepStats(plan);
  await writeResult(render(report, flags), flags);
  return exitCodeOf(report);
}

export function checkPlans(
  paths: readonly string[],
  options: ReviewOptions,
  run: Run,
  fix = false,
): Promise<PlansReport> {
  return withScratchFolder(async (scratch) => {
    const report: PlansReport = { version: 1, plans: [], finished: [] };
    for (const group of await groupPlans(paths, scratch)) {
      const { plans, finished } = await reviewGroup(
        group,
        await prepareRequest(group, options, run),
        fix,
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
): Promise<PlanRequest> {
  const onDisk = await repository?.workingTree();
  const tree = repository && onDisk ? new GitTree(repository.reader, onDisk) : EMPTY_TREE;
  const head = await repository?.findCommit('HEAD');
  const history =
    repository && head ? await openHistory(repository.reader, head, onDisk) : undefined;
  const { settings, documentPersonas: personas } = await readPolicy(tree, options);
  return { ...run, tree, history, settings, personas, access: options.access, today: dateToday() };
}

async function reviewGroup(
  { root, sources }: PlanGroup,
  request: PlanRequest,
  fix: boolean,
): Promise<PlansReport> {
  const { tree, settings, signal } = request;
  const report = await reviewPlans(
    sources ?? sourcesIn(tree, await findPlans(tree, settings.plans.paths)),
    request,
  );
  if (!fix || signal?.aborted) return report;
  const changed = await fixPlans(report.plans, root);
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

function render(report: PlansReport, flags: PlansFlags): string {
  const renderers = {
    text: () => renderPlansText(report, textOptions(flags)),
    json: () => toJson(report),
    html: () => renderPlansHtml(report),
    markdown: () => renderPlansMarkdown(report),
  };
  return renderers[flags.format]();
}

function exitCodeOf({ plans }: PlansReport): number {
  if (plans.every(({ gate }) => gate.passed)) return EXIT.passed;
  return plans.some(({ verdict }) => verdict === 'not-ready') ? EXIT.blocked : EXIT.incomplete;
}

import { resolve } from 'node:path';
import { readCommitFiles } from '../git/commit-history.js';
import type { Report } from '../report/report.js';
import type { StackContext } from '../review/request.js';
import { reviewChange } from '../review/review-change.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import type { ReviewOptions } from '../tasks/prepare-review.js';
import { isConclaveBranch } from '../tasks/propose/branch-names.js';
import { fixWorkingTree } from './fix-working-tree.js';
import type { PullRequestResult } from './review-named-pull-request.js';
import { headBranchOf } from './stack-branches.js';
import { withRequest, type LocalChange, type TargetFlags } from './target.js';
import type { Workspace } from './workspace.js';

export interface ReviewTargetFlags extends TargetFlags {
  post?: boolean;
  fix?: boolean;
}

export interface TargetResult extends Partial<PullRequestResult> {
  report: Report;
  /** What `--fix` did, in lines. */
  fixed?: string;
}

export async function reviewTarget(
  flags: ReviewTargetFlags,
  options: ReviewOptions,
  workspace: Workspace,
): Promise<TargetResult> {
  const { pr, fix, range, config } = flags;
  if (pr !== undefined) {
    const { reviewNamedPullRequest } = await import('./review-named-pull-request.js');
    return withScratchFolder((scratch) =>
      reviewNamedPullRequest(pr, flags, options, workspace, scratch),
    );
  }
  return withRequest(flags, options, workspace, async (request, local) => {
    if (local === undefined) return { report: await reviewChange(request) };
    const report = await reviewChange({ ...request, stack: await localStackContext(local, range) });
    if (!fix) return { report };
    const place = {
      directory: local.repository.git.directory,
      config: config && resolve(workspace.directory, config),
      signal: options.signal,
    };
    return { report, fixed: await fixWorkingTree(report, request, place) };
  });
}

async function localStackContext(
  { repository, revisions }: LocalChange,
  range?: string,
): Promise<StackContext> {
  const head = await headBranchOf(repository, range);
  return {
    isUnwanted: head !== null && isConclaveBranch(head),
    tags: head === null ? [] : [head],
    commitFiles: () => readCommitFiles(revisions.git, revisions.commits),
  };
}

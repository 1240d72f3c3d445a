import { readCommitFiles } from '../git/commit-history.js';
import type { StackProposal } from '../report/stack.js';
import { gather } from '../review/gather.js';
import { proposeSplit } from '../review/split-change.js';
import type { ReviewOptions } from '../tasks/prepare-review.js';
import { branchesOf, writeStackBranches, type AppliedStack } from './stack-branches.js';
import { withRequest, type TargetFlags } from './target.js';
import { warnOfInherited, type Workspace } from './workspace.js';

export interface StackTargetFlags extends TargetFlags {
  apply?: boolean;
  prefix?: string;
}

/** Proposes a split and, with `apply`, makes its branches. */
export function stackTarget(
  flags: StackTargetFlags,
  options: ReviewOptions,
  workspace: Workspace,
): Promise<StackProposal | AppliedStack> {
  return withRequest(flags, options, workspace, async (request, local) => {
    warnOfInherited(request, workspace);
    const names = local && (await branchesOf(local, flags.range));
    const proposal = await proposeSplit(await gather(request), {
      isAsked: true,
      commitFiles: local && (() => readCommitFiles(local.revisions.git, local.revisions.commits)),
      tags: names?.head ? [names.head] : [],
    });
    if (request.session && proposal.stack && proposal.stack.source !== 'model') {
      workspace.note('The model gave no sound split, so this one was made without it.');
    }
    if (!flags.apply || !proposal.stack || !local || !names) return proposal;
    return writeStackBranches(proposal.stack, local, request.change.files, {
      ...names,
      prefix: flags.prefix,
    });
  });
}

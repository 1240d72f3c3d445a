import type { BranchClient } from '../github/branch-client.js';
import type { PullRequest } from '../github/pull-request.js';

/**
 * The branch whose settings, personas and standards hold for a pull request. A base that is itself
 * waiting to be merged says only what its author wrote, so the search goes on to where that one is
 * bound. A protected branch, such as `develop` with a release under way, speaks for itself.
 */
export async function findPolicyBranch(pull: PullRequest, branches: BranchClient): Promise<string> {
  const passed = new Set<string>();
  const { defaultBranch } = pull.repository;
  let branch = targetOf(pull);
  while (branch !== defaultBranch) {
    // Pull requests that are each other's base are bound nowhere.
    if (passed.has(branch)) return defaultBranch ?? branch;
    passed.add(branch);
    const targets = (await branches.pullRequestsFrom(branch)).map(targetOf);
    const next = targets.find((target) => target === defaultBranch) ?? targets.at(-1);
    if (next === undefined || (await branches.isProtected(branch))) break;
    branch = next;
  }
  return branch;
}

function targetOf(pull: PullRequest): string {
  return pull.stackBase ?? pull.base.ref;
}

// An empty change passes, so one that is empty by mistake must not get as far as a review.
import { UsageError } from '../support/errors.js';
import { listSome } from '../support/words.js';
import type { Branches } from './base-branch.js';
import type { LocalRepository } from './local-repository.js';

/** A range as it was typed, and what it resolves to. */
interface Range {
  /** Empty where that end was left out. */
  baseName: string;
  headName: string;
  /** Whether it has no dots, which makes the one name the base. */
  isOneName: boolean;
  tip: string;
  base: string;
  head: string;
}

/** Refuses a range that leaves out the commits that it was plainly meant to name. */
export async function checkRange(repository: LocalRepository, range: Range): Promise<void> {
  const { tip, base, head, isOneName } = range;
  if (base !== head && (base === tip || !isOneName)) return;
  const branches = await repository.branches();
  if (tip === head) {
    if (isOneName) await checkOwnName(repository, branches, range);
  } else if (await isBackwards(repository, branches, range)) {
    throw backwards(branches, range);
  }
}

/** For an empty change. `output` is the report of an earlier run, which is nobody's work. */
export async function refuseIfUncommitted(
  repository: LocalRepository,
  problem: string,
  output: string | undefined,
): Promise<void> {
  const paths = await repository.uncommittedPaths(output);
  if (paths.length === 0) return;
  throw new UsageError(
    `${problem}, but there is uncommitted work (${listSome(paths, 3)}).`,
    'Run "conclave review" with no target to review it.',
  );
}

/** Before the last commit is taken for the work, since the working tree seems to hold none. */
export async function checkNothingIsPending(
  repository: LocalRepository,
  tree: string,
  unread: readonly string[],
): Promise<void> {
  const lastCommit = 'For the last commit, run "conclave review HEAD~1..HEAD".';
  const rebase = await repository.rebaseInProgress();
  if (rebase !== null) {
    throw new UsageError(
      'A rebase is in progress, and none of its commits has been applied.',
      `Finish it, or run "conclave review ${rebase}".`,
    );
  }
  if (unread.length > 0) {
    throw new UsageError(
      `The only uncommitted work is in ${listSome(unread, 3)}, where "git add" does not see it.`,
      'Review a submodule from inside it; for a file, run "git update-index" with ' +
        `--no-assume-unchanged or --no-skip-worktree. ${lastCommit}`,
    );
  }
  if (await repository.hasStagedOtherThan(tree)) {
    throw new UsageError(
      'The only uncommitted work is staged, and is not in the working tree.',
      `Run "conclave review --staged". ${lastCommit}`,
    );
  }
}

/** The base has commits that the head lacks. That is usual only for a base that has moved on. */
async function isBackwards(
  repository: LocalRepository,
  branches: Branches,
  { baseName, headName, base, head }: Range,
): Promise<boolean> {
  const named = branches.find(baseName);
  const headBranch = headName === '' || headName === 'HEAD' ? 'HEAD' : branches.find(headName);
  if (branches.isDefault(named) && headBranch !== undefined) return false;
  if (base === head) return true;
  // Both have moved on. On the default branch, its own commits are not what a name asks for.
  const isOnDefault = branches.isDefault(branches.checkedOut);
  const isRelated = baseName.includes('@') || named?.ownName === branches.checkedOut?.ownName;
  return isOnDefault && !isRelated && !(await repository.isTag(baseName));
}

function backwards(branches: Branches, range: Range): UsageError {
  const { baseName, headName, base, head, tip } = range;
  const [from, to] = [baseName || 'HEAD', headName || (branches.checkedOut?.name ?? 'HEAD')];
  const outcome = base === head ? 'is empty' : `holds the commits of ${to} alone`;
  const alone = tip.startsWith(from) ? ` For that commit alone, ${from}~1..${from}.` : '';
  const literal = base === head ? '' : ` If you meant it, write ${from}..${to}.`;
  return new UsageError(
    `${from}..${to} ${outcome}: a range starts with its base, and the work is on ${from}.`,
    `Did you mean "conclave review ${to}..${from}"?${alone}${literal}`,
  );
}

/** One name for the commit that is checked out compares it with itself. */
async function checkOwnName(
  repository: LocalRepository,
  branches: Branches,
  { baseName: name, head }: Range,
): Promise<void> {
  const named = branches.find(name);
  if (named?.isCheckedOut) {
    const nearest = await branches.nearestBase([head], true);
    if (nearest === undefined || (await repository.isAncestor(head, nearest.commit))) return;
    throw new UsageError(
      `One name is the base of a range, and ${name} is checked out, so ${name}..HEAD is empty.`,
      `Did you mean "conclave review ${nearest.name}..${name}"?`,
    );
  }
  if (name !== 'HEAD' && name !== '@' && !head.startsWith(name.toLowerCase())) return;
  throw new UsageError(
    `One name is the base of a range, so ${name}..HEAD is empty.`,
    `For that commit, run "conclave review ${name}~1..${name}"; for all your work, "conclave review".`,
  );
}

import { UsageError } from '../support/errors.js';
import { listSome } from '../support/words.js';
import type { LocalRepository } from './local-repository.js';
import { checkNothingIsPending, checkRange, refuseIfUncommitted } from './misplaced-work.js';
import type { Revisions } from './revisions.js';

/** `BASE..HEAD` from the merge base. Three dots mean the same, and a missing end is `HEAD`. */
export async function rangeRevisions(
  repository: LocalRepository,
  range: string,
  output?: string,
): Promise<Revisions> {
  const ends = range.split(/\.{2,3}/);
  const [baseName = '', headName = ''] = ends;
  // An unset shell variable leaves "", ".." or "..HEAD".
  if (ends.length > 2 || (baseName === '' && ['', 'HEAD'].includes(headName))) {
    throw new UsageError(`"${range}" is not a range.`, 'Write BASE..HEAD, such as main..HEAD.');
  }
  const subject = `${baseName || 'HEAD'}..${headName || 'HEAD'}`;
  const tip = await repository.resolveCommit(baseName || 'HEAD');
  const head = await repository.resolveCommit(headName || 'HEAD');
  const base = await repository.mergeBase(tip, [head], subject);
  await checkRange(repository, {
    baseName,
    headName,
    isOneName: ends.length === 1,
    tip,
    base,
    head,
  });
  if (base === head && head === (await repository.findCommit('HEAD'))) {
    await refuseIfUncommitted(repository, `${subject} has no commits`, output);
  }
  const commits = await repository.commitsBetween(base, head);
  const labels = { subject, base, head };
  return { git: repository.reader, base, head, settings: tip, labels, commits };
}

export async function stagedRevisions(
  repository: LocalRepository,
  output?: string,
): Promise<Revisions> {
  const commit = await repository.findCommit('HEAD');
  const base = commit ?? (await repository.emptyTree());
  const head = await repository.stagedTree();
  if (head === (await repository.treeOf(base))) {
    await refuseIfUncommitted(repository, 'Nothing is staged', output);
  }
  const labels = { subject: 'staged changes', base: commit ?? 'empty', head: 'staged' };
  return { git: repository.reader, base, head, settings: base, labels, commits: [] };
}

/** All work that the nearest base lacks, uncommitted work included; else the last commit. */
export async function unmergedRevisions(
  repository: LocalRepository,
  output?: string,
): Promise<Revisions> {
  const [commit, merging, branches, { tree, unread }] = await Promise.all([
    repository.findCommit('HEAD'),
    repository.findCommit('MERGE_HEAD'),
    repository.branches(),
    repository.inspectWorkingTree(output),
  ]);
  const common = { git: repository.reader, head: tree, settings: tree };
  if (commit === null) {
    const labels = { subject: 'uncommitted work', base: 'empty', head: 'working-tree' };
    return { ...common, base: await repository.emptyTree(), labels, commits: [] };
  }

  const isClean = tree === (await repository.treeOf(commit));
  const head = isClean ? commit : 'working-tree';
  // What an unfinished merge brings from the base is in the working tree, and is not the user's.
  const heads = merging === null ? [commit] : [commit, merging];
  const branch = await branches.nearestBase(heads, isClean);
  const start = branch
    ? await repository.mergeBase(branch.commit, heads, `${branch.name}..HEAD`)
    : commit;
  const found = { ...common, baseBranch: branch?.name };
  if (isClean && start === commit) {
    await checkNothingIsPending(repository, tree, unread);
    const parent = await repository.parentOf(commit);
    const labels = { subject: 'the last commit', base: parent ?? 'empty', head };
    const commits = await repository.commitsBetween(parent, commit);
    return { ...found, base: parent ?? (await repository.emptyTree()), labels, commits };
  }

  const work = start === commit ? 'uncommitted work' : `work that ${branch?.name ?? 'HEAD'} lacks`;
  const subject = work + (await describeGaps(repository, unread));
  const commits = await repository.commitsBetween(start, commit);
  return { ...found, base: start, labels: { subject, base: start, head }, commits };
}

/** What somebody might take to be part of the work, although it is not read. */
async function describeGaps(repository: LocalRepository, unread: string[]): Promise<string> {
  const gaps = [
    unread.length > 0 && `edits in ${listSome(unread, 3)}`,
    (await repository.rebaseInProgress()) !== null && 'what the rebase has yet to apply',
  ].filter(Boolean);
  return gaps.length === 0 ? '' : ` (without ${gaps.join(', or ')})`;
}

import { UsageError } from '../support/errors.js';
import type { LocalRepository } from './local-repository.js';
import type { Revisions } from './revisions.js';

/** `BASE..HEAD` from the merge base. Three dots mean the same, and a missing end is `HEAD`. */
export async function rangeRevisions(
  repository: LocalRepository,
  range: string,
): Promise<Revisions> {
  const ends = range.split(/\.{2,3}/);
  if (ends.length > 2) throw new UsageError(`"${range}" is not a range.`, 'Write BASE..HEAD.');
  const [baseName = '', headName = ''] = [ends[0], ends[1]].map((end) => (end ?? '') || 'HEAD');
  const subject = `${baseName}..${headName}`;
  const tip = await repository.resolveCommit(baseName);
  const head = await repository.resolveCommit(headName);
  const base = await repository.mergeBase(tip, head, subject);
  const commits = await repository.commitsBetween(base, head);
  const labels = { subject, base, head };
  return { git: repository.reader, base, head, settings: tip, labels, commits };
}

export async function stagedRevisions(repository: LocalRepository): Promise<Revisions> {
  const commit = await repository.findCommit('HEAD');
  const base = commit ?? (await repository.emptyTree());
  const head = await repository.stagedTree();
  const labels = { subject: 'staged changes', base: commit ?? 'empty', head: 'staged' };
  return { git: repository.reader, base, head, settings: base, labels, commits: [] };
}

/** All work that the default branch lacks, uncommitted work included; else the last commit. */
export async function unmergedRevisions(
  repository: LocalRepository,
  output?: string,
): Promise<Revisions> {
  const [commit, branch, tree] = await Promise.all([
    repository.findCommit('HEAD'),
    repository.defaultBranch(),
    repository.workingTree(output),
  ]);
  const common = { git: repository.reader, head: tree, settings: tree };
  if (commit === null) {
    const labels = { subject: 'uncommitted work', base: 'empty', head: 'working-tree' };
    return { ...common, base: await repository.emptyTree(), labels, commits: [] };
  }

  const isClean = tree === (await repository.treeOf(commit));
  const head = isClean ? commit : 'working-tree';
  const start = await forkPoint(repository, branch, commit);
  if (isClean && start === commit) {
    const parent = await repository.parentOf(commit);
    const labels = { subject: 'the last commit', base: parent ?? 'empty', head };
    const commits = await repository.commitsBetween(parent, commit);
    return { ...common, base: parent ?? (await repository.emptyTree()), labels, commits };
  }

  const subject = start === commit ? 'uncommitted work' : `work that ${branch ?? 'HEAD'} lacks`;
  const commits = await repository.commitsBetween(start, commit);
  return { ...common, base: start, labels: { subject, base: start, head }, commits };
}

async function forkPoint(
  repository: LocalRepository,
  branch: string | null,
  commit: string,
): Promise<string> {
  if (branch === null) return commit;
  return repository.mergeBase(await repository.resolveCommit(branch), commit, `${branch}..HEAD`);
}

import type { ChangedFile } from '../diff/change.js';
import { GitError, type Git } from '../git/git.js';
import { branchNamed, listBranches, writeBranches } from '../git/local-branches.js';
import type { LocalRepository } from '../git/local-repository.js';
import type { Stack } from '../report/stack.js';
import { plainLine } from '../report/text/plain-text.js';
import { buildStack } from '../stack/build-stack.js';
import { UsageError } from '../support/errors.js';
import { countOf } from '../support/words.js';
import type { LocalChange } from './target.js';

export interface AppliedStack {
  stack: Stack;
  /** What was done, in sentences. */
  outcome: string;
  /** Shell commands that push the branches and open the pull requests. */
  commands: string[];
}

interface BranchNames {
  /** Null where the end of the range is no branch. */
  base: string | null;
  head: string | null;
}

export async function branchesOf(
  { repository, revisions }: LocalChange,
  range = '',
): Promise<BranchNames> {
  const [from = ''] = range.split(/\.{2,3}/);
  const base = range === '' ? (revisions.baseBranch ?? null) : from || 'HEAD';
  return {
    base: base === null ? null : await branchNamed(repository.git, base),
    head: await headBranchOf(repository, range),
  };
}

export function headBranchOf(repository: LocalRepository, range = ''): Promise<string | null> {
  const [, to = ''] = range.split(/\.{2,3}/);
  return branchNamed(repository.git, to || 'HEAD');
}

export async function writeStackBranches(
  proposed: Stack,
  { repository, revisions }: LocalChange,
  files: readonly ChangedFile[],
  names: BranchNames & { prefix: string | undefined },
): Promise<AppliedStack> {
  const stem = `${names.prefix ?? names.head ?? `stack-${revisions.head.slice(0, 7)}`}-part-`;
  await checkBranchName(repository.git, `${stem}1`);
  const isCommitted = /^[\da-f]+$/.test(revisions.labels.head);
  const user = isCommitted ? undefined : await userOf(repository.git);
  const head = isCommitted ? revisions.labels.head : revisions.head;
  const commits = await buildStack(revisions.git, proposed, { ...revisions, head, files, user });
  const tips = commits.map((commit, index) => ({ branch: `${stem}${index + 1}`, commit }));
  const written = await writeBranches(repository, tips);

  const layers = proposed.layers.map((layer, index) => ({
    ...layer,
    branch: `${stem}${index + 1}`,
  }));
  const stale = (await listBranches(repository.store))
    .map(({ branch }) => branch)
    .filter((branch) => branch.startsWith(stem) && Number(branch.slice(stem.length)) > tips.length);
  const outcome = [
    written === 0
      ? 'The branches were already in place.'
      : `Wrote ${countOf(written, 'branch', 'branches')}.`,
    'The top one has exactly the files of the change.',
    ...(stale.length > 0 ? [`Not part of this stack, and left alone: ${stale.join(', ')}.`] : []),
  ].join(' ');
  const commands = commandsFor(layers, names.base, await remoteOf(repository.git));
  return { stack: { ...proposed, layers }, outcome, commands };
}

function commandsFor(
  layers: readonly { branch: string; title: string }[],
  base: string | null,
  remote: string,
): string[] {
  const branches = layers.map(({ branch }) => branch);
  const pullRequests = layers.map(({ branch, title }, index) => {
    const below = branches[index - 1] ?? base;
    return [
      ...['gh', 'pr', 'create', '--draft', ...(below === null ? [] : ['--base', below])],
      ...['--head', branch, '--title', title, '--body', `Layer ${index + 1} of ${layers.length}.`],
    ];
  });
  // After a second apply the branches are rewritten, and the lease still protects others' pushes.
  const push = ['git', 'push', '--force-with-lease', '--force-if-includes', remote, ...branches];
  return [push, ...pullRequests].map((words) => words.map(quoted).join(' '));
}

function quoted(word: string): string {
  return /^[\w./-]+$/.test(word) ? word : `'${plainLine(word).replaceAll("'", `'\\''`)}'`;
}

async function checkBranchName(git: Git, name: string): Promise<void> {
  const isValid = (await git.textOrNull(['check-ref-format', `refs/heads/${name}`])) !== null;
  if (isValid && !name.startsWith('-')) return;
  throw new UsageError(
    `"${name}" cannot be the name of a branch.`,
    'Choose another with --prefix.',
  );
}

async function userOf(git: Git): Promise<string> {
  try {
    return (await git.text(['var', 'GIT_AUTHOR_IDENT'])).replace(/>.*/, '>');
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    throw new UsageError(
      'Git does not know whom to credit for the uncommitted work.',
      'Set user.name and user.email with "git config".',
    );
  }
}

async function remoteOf(git: Git): Promise<string> {
  const remotes = (await git.text(['remote'])).split('\n').filter(Boolean);
  const preferred = await git.textOrNull(['config', 'remote.pushDefault']);
  return preferred ?? (remotes.includes('origin') ? 'origin' : (remotes[0] ?? 'origin'));
}

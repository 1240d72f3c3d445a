import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { MAX_SETTINGS_BYTES } from '../config/load-settings.js';
import type { Depth, FailOn } from '../config/settings.js';
import type { Change } from '../diff/change.js';
import { readChange } from '../diff/read-change.js';
import { MAX_DIFF_FILE_BYTES, readDiffFile } from '../diff/read-diff-file.js';
import type { LocalRepository } from '../git/local-repository.js';
import { rangeRevisions, stagedRevisions, unmergedRevisions } from '../git/local-revisions.js';
import { refuseIfUncommitted } from '../git/misplaced-work.js';
import type { Revisions } from '../git/revisions.js';
import { EMPTY_TREE, GitTree, type Tree } from '../git/tree.js';
import { accessModels } from '../model/access.js';
import type { ReviewRequest } from '../review/request.js';
import { UsageError } from '../support/errors.js';
import { readUserFile } from '../support/read-user-file.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import { prepareReview, readPolicy, type ReviewOptions } from '../tasks/prepare-review.js';
import { readPullRequestChange } from '../tasks/read-pull-request.js';
import { limitToPaths } from './limit-to-paths.js';
import { findRepository, type Workspace } from './workspace.js';

/** The flags that say what to read and how. */
export interface TargetFlags {
  range?: string;
  /** Git pathspecs, read from the workspace's folder. */
  paths?: string[];
  staged?: boolean;
  diff?: string;
  pr?: string;
  only?: string[];
  skip?: string[];
  config?: string;
  failOn?: FailOn;
  depth?: Depth;
  output?: string;
}

export async function readOptions(
  flags: TargetFlags,
  { environment }: Workspace,
): Promise<ReviewOptions> {
  const { range, staged, diff, pr, only, skip, config, failOn, depth } = flags;
  if ([range, staged, diff, pr].filter((target) => target !== undefined).length > 1) {
    throw new UsageError(
      'More than one target was given.',
      'Use one of BASE..HEAD, --staged, --diff and --pr.',
    );
  }
  const both = only?.find((name) => skip?.includes(name));
  if (both !== undefined) {
    throw new UsageError(`"${both}" is under both --only and --skip.`, 'Name it once.');
  }
  if (diff === '-' && config === '-') {
    throw new UsageError('--diff and --config both read standard input.', 'Name a file for one.');
  }
  const settingsFile =
    config === undefined
      ? undefined
      : { name: config, text: await readUserFile(config, 'settings file', MAX_SETTINGS_BYTES) };
  return { access: await accessModels(environment, null), settingsFile, failOn, depth, only, skip };
}

/** For a review. A triage shows the panel without a model, so it does not ask this. */
export function requireModelForPersonas({ only = [], access }: ReviewOptions): void {
  if (only.length === 0 || access.models !== null) return;
  throw new UsageError(
    `--only ${only.join(',')} needs a model: without one, no persona reads the change.`,
    'Set CONCLAVE_MODEL=provider:model, or leave --only out to run the rules alone.',
  );
}

/** Where a change in the user's repository was read. */
export interface LocalChange {
  repository: LocalRepository;
  revisions: Revisions;
}

/** Reads the change that the flags name, and lends its request to some work. */
export function withRequest<Result>(
  flags: TargetFlags,
  options: ReviewOptions,
  workspace: Workspace,
  work: (request: ReviewRequest, local?: LocalChange) => Promise<Result>,
): Promise<Result> {
  return withScratchFolder(async (scratch) => {
    if (flags.pr !== undefined) {
      const { openNamedPullRequest } = await import('./named-pull-request.js');
      const { opened, host } = await openNamedPullRequest(flags.pr, options, workspace, scratch);
      const change = await readPullRequestChange(opened, host);
      const request = prepareReview(change, opened.policy, options);
      return work(await limitToPaths(request, flags.paths, workspace));
    }
    const repository = await findRepository(workspace, scratch);
    const { range, paths } = await withRangeAfterDashes(flags, repository, workspace.directory);
    const { change, trusted, local } =
      flags.diff === undefined
        ? await fromRepository({ ...flags, range }, repository, workspace.directory)
        : await fromDiffFile(flags.diff, repository, flags.output);
    const request = prepareReview(change, await readPolicy(trusted, options), options);
    return work(await limitToPaths(request, paths, workspace), local);
  });
}

/** Scripts write `review -- "$RANGE"`, so a lone word that is a range and no file stays one. */
async function withRangeAfterDashes(
  { range, paths = [], staged, diff }: TargetFlags,
  repository: LocalRepository | null,
  directory: string,
): Promise<Pick<TargetFlags, 'range' | 'paths'>> {
  const [word, second] = paths;
  const isAlone = (second ?? range ?? staged ?? diff) === undefined;
  if (!word || !isAlone || word.startsWith(':') || existsSync(resolve(directory, word)))
    return { range, paths };
  const ends = word.split(/\.{2,3}/).map(async (end) => repository?.findCommit(end || 'HEAD'));
  return (await Promise.all(ends)).every(Boolean) ? { range: word } : { range, paths };
}

interface Target {
  change: Change;
  trusted: Tree;
  local?: LocalChange;
}

async function fromRepository(
  flags: TargetFlags,
  repository: LocalRepository | null,
  directory: string,
): Promise<Target> {
  if (repository === null) {
    throw new UsageError(
      `${directory} is not in a git repository.`,
      'Run this inside one, or pass --diff FILE or --pr URL.',
    );
  }
  if (flags.range !== undefined) await refuseOtherTarget(flags.range, repository, directory);
  const revisions = await (flags.range !== undefined
    ? rangeRevisions(repository, flags.range, flags.output)
    : flags.staged
      ? stagedRevisions(repository, flags.output)
      : unmergedRevisions(repository, flags.output));
  const change = await readChange(revisions);
  const { git, base, head, settings } = revisions;
  const trusted =
    { [base]: change.baseTree, [head]: change.headTree }[settings] ?? new GitTree(git, settings);
  return { change, trusted, local: { repository, revisions } };
}

/** A path or a pull request, typed where the range belongs. */
async function refuseOtherTarget(
  word: string,
  repository: LocalRepository,
  directory: string,
): Promise<void> {
  const isPath = word !== '' && existsSync(resolve(directory, word));
  const isPullRequest = /#\d+$|^https?:\/\//.test(word);
  if (!(isPath || isPullRequest) || (await repository.findCommit(word)) !== null) return;
  if (!isPath) {
    throw new UsageError(`"${word}" is not a range.`, `For a pull request, write --pr ${word}.`);
  }
  throw new UsageError(
    `"${word}" is a path, not a range.`,
    /\.(?:diff|patch|mbox)$/i.test(word)
      ? `Did you mean "conclave review --diff ${word}"?`
      : `Conclave reviews changes: run "conclave review -- ${word}" for what changed there, or name BASE..HEAD.`,
  );
}

/** A diff file names no base, so the commit that is checked out stands in for it. */
async function fromDiffFile(
  path: string,
  repository: LocalRepository | null,
  output: string | undefined,
): Promise<Target> {
  const text = await readUserFile(path, 'diff', MAX_DIFF_FILE_BYTES);
  if (repository !== null && text.trim() === '') {
    await refuseIfUncommitted(repository, 'The diff is empty', output);
  }
  const commit = (await repository?.findCommit('HEAD')) ?? null;
  return {
    change: readDiffFile(text, path === '-' ? 'standard input' : path),
    trusted: repository && commit !== null ? new GitTree(repository.reader, commit) : EMPTY_TREE,
  };
}

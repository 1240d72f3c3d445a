import { mkdir, readFile, realpath } from 'node:fs/promises';
import { delimiter, join, relative, resolve, sep } from 'node:path';
import type { Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';
import { nearest } from '../support/nearest.js';
import { Branches } from './base-branch.js';
import { withoutAttributes } from './compare-trees.js';
import { Git, GitError } from './git.js';
import type { Commit } from './revisions.js';
import { WorkingIndex } from './working-index.js';

const MAX_COMMITS = 100;
/** In git's raw listing, an added file with nothing in it, by SHA-1 or SHA-256. */
const NEW_AND_EMPTY = / (?:e69de29bb2d1d643|473a0f4c3be8a936)\w+ A$/;

/** The user's repository. Reading it changes nothing: new objects go to a scratch folder. */
export class LocalRepository {
  private constructor(
    /** Runs in the top folder of the working tree. */
    readonly git: Git,
    /** Reads objects, unaffected by the working tree. */
    readonly reader: Git,
    /** Writes to the repository itself, and does not see the scratch folder. */
    readonly store: Git,
    /** Null where there is no working tree. */
    private readonly index: string | null,
    private readonly scratch: string,
    private readonly isShallow: boolean,
  ) {}

  /** Null when the folder is not in a git repository. */
  static async find(
    directory: string,
    environment: Environment,
    scratch: string,
  ): Promise<LocalRepository | null> {
    const facts = await describeRepository(new Git(directory, environment));
    if (facts === null) return null;
    const [gitDirectory = '', objects = '', index = '', shallow, inWorkTree, up = ''] =
      facts.split('\n');
    await mkdir(join(scratch, 'objects'), { recursive: true });
    const alternates = [JSON.stringify(objects), environment.GIT_ALTERNATE_OBJECT_DIRECTORIES];
    const git = new Git(resolve(directory, up), {
      ...environment,
      GIT_OBJECT_DIRECTORY: join(scratch, 'objects'),
      GIT_ALTERNATE_OBJECT_DIRECTORIES: alternates.filter(Boolean).join(delimiter),
    });
    const reader = withoutAttributes(git, gitDirectory);
    const ownIndex = inWorkTree === 'true' ? index : null;
    const store = new Git(git.directory, environment);
    return new LocalRepository(git, reader, store, ownIndex, scratch, shallow === 'true');
  }

  findCommit(name: string): Promise<string | null> {
    return this.git
      .textOrNull(['rev-parse', '--quiet', '--verify', '--end-of-options', `${name}^{commit}`])
      .catch((error: unknown) => {
        // Names such as `@{upstream}` fail outright where they do not resolve.
        if (error instanceof GitError) return null;
        throw error;
      });
  }

  async resolveCommit(name: string): Promise<string> {
    const commit = await this.findCommit(name);
    if (commit !== null) return commit;
    const refs = await this.git.text(['for-each-ref', '--format=%(refname:short)']);
    const match = nearest(name, refs.split('\n').filter(Boolean));
    const fetch = this.isShallow ? 'git fetch --unshallow' : 'git fetch';
    const remedy =
      match === null ? `Check the name, or run "${fetch}".` : `Did you mean "${match}"?`;
    throw new UsageError(`"${name}" is not a branch, tag or commit of this repository.`, remedy);
  }

  async isTag(name: string): Promise<boolean> {
    return (await this.findCommit(`refs/tags/${name}`)) !== null;
  }

  async isAncestor(ancestor: string, commit: string): Promise<boolean> {
    return (await this.git.textOrNull(['merge-base', '--is-ancestor', ancestor, commit])) !== null;
  }

  branches(): Promise<Branches> {
    return Branches.read(this.git);
  }

  async defaultBranch(): Promise<string | null> {
    return (await this.branches()).default?.name ?? null;
  }

  /** The range that an unfinished rebase is moving, or null. */
  async rebaseInProgress(): Promise<string | null> {
    for (const folder of ['rebase-merge', 'rebase-apply']) {
      const read = (name: string): Promise<string | null> =>
        readFile(join(this.reader.directory, folder, name), 'utf8').catch(() => null);
      const [onto, head] = await Promise.all([read('onto'), read('orig-head')]);
      if (onto !== null && head !== null) return `${onto.slice(0, 12)}..${head.slice(0, 12)}`;
    }
    return null;
  }

  /** With several heads, of the commit that would merge them. */
  async mergeBase(base: string, heads: readonly string[], subject: string): Promise<string> {
    const commit = await this.git.textOrNull(['merge-base', base, ...heads]);
    if (commit !== null) return commit;
    if (this.isShallow) throw tooShallow(`the merge base of ${subject}`);
    throw new UsageError(
      `The two ends of ${subject} have no history in common.`,
      'Name the branch that the work started from, as in "conclave review main..HEAD".',
    );
  }

  /** Null for the first commit. */
  async parentOf(commit: string): Promise<string | null> {
    const parent = await this.findCommit(`${commit}^`);
    if (parent === null && this.isShallow) throw tooShallow('the parent of the last commit');
    return parent;
  }

  async commitsBetween(base: string | null, head: string): Promise<Commit[]> {
    const log = await this.git.text([
      ...['rev-list', '--reverse', `--max-count=${MAX_COMMITS}`, '--format=%B%x00'],
      '--encoding=UTF-8',
      ...(base === null ? [head] : [`${base}..${head}`]),
      '--',
    ]);
    const entries = log.matchAll(/commit (\w+)\n([^\0]*)\0/g);
    return Array.from(entries, ([, sha = '', message = '']) => ({ sha, message: message.trim() }));
  }

  treeOf(commit: string): Promise<string> {
    return this.git.text(['rev-parse', `${commit}^{tree}`]);
  }

  emptyTree(): Promise<string> {
    return this.git.text(['mktree']);
  }

  async stagedTree(): Promise<string> {
    const index = await this.copyIndex();
    if (await index.hasConflicts()) {
      throw new UsageError(
        'The index holds unresolved conflicts.',
        'Resolve them and run "git add", or review the working tree without --staged.',
      );
    }
    return index.writeTree();
  }

  async hasStagedOtherThan(tree: string): Promise<boolean> {
    const index = await this.copyIndex();
    return !(await index.hasConflicts()) && (await index.writeTree()) !== tree;
  }

  /** What `git add --all` would stage, without what an earlier run wrote to `output`. */
  async workingTree(output?: string): Promise<string> {
    return (await this.stageAll(output)).writeTree();
  }

  /** The working tree, and the edited paths whose edits it lacks. */
  async inspectWorkingTree(output?: string): Promise<{ tree: string; unread: string[] }> {
    const index = await this.stageAll(output);
    return { tree: await index.writeTree(), unread: await index.editsLeftOut() };
  }

  /** A new file that is empty is no work: the shell makes one for `conclave review > report`. */
  async uncommittedPaths(output?: string): Promise<string[]> {
    if (this.index === null) return [];
    const from = (await this.findCommit('HEAD')) ?? (await this.emptyTree());
    const to = await this.workingTree(output);
    const listing = await this.reader.text(['diff-tree', '-r', '-z', '--no-renames', from, to]);
    return Array.from(listing.matchAll(/(:[^\0]+)\0([^\0]+)\0/g)).flatMap(
      ([, row = '', path = '']) => (NEW_AND_EMPTY.test(row) ? [] : [path]),
    );
  }

  private async stageAll(output: string | undefined): Promise<WorkingIndex> {
    const index = await this.copyIndex();
    await index.addAll(output === undefined ? null : await this.pathOf(output));
    return index;
  }

  /** A file's path as git writes it. Null where there is no such file. */
  private async pathOf(file: string): Promise<string | null> {
    const real = await realpath(file).catch(() => null);
    return real && relative(await realpath(this.git.directory), real).replaceAll(sep, '/');
  }

  private async copyIndex(): Promise<WorkingIndex> {
    if (this.index === null) {
      throw new UsageError(
        'There is no working tree here.',
        'Run this in a checkout, or name a range such as main..feature.',
      );
    }
    return WorkingIndex.copy(this.git, this.index, this.scratch);
  }
}

async function describeRepository(git: Git): Promise<string | null> {
  try {
    return await git.text([
      ...['rev-parse', '--path-format=absolute', '--git-dir'],
      ...['--git-path', 'objects', '--git-path', 'index'],
      ...['--is-shallow-repository', '--is-inside-work-tree', '--show-cdup'],
    ]);
  } catch (error) {
    if (error instanceof GitError && error.stderr.includes('not a git repository')) return null;
    throw error;
  }
}

function tooShallow(missing: string): UsageError {
  return new UsageError(
    `This clone is shallow and lacks ${missing}.`,
    'Run "git fetch --unshallow", or set "fetch-depth: 0" on actions/checkout.',
  );
}

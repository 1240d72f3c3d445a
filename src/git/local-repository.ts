import { copyFile, mkdir, realpath, stat, utimes } from 'node:fs/promises';
import { delimiter, join, relative, resolve, sep } from 'node:path';
import type { Environment } from '../support/environment.js';
import { UsageError } from '../support/errors.js';
import { nearest } from '../support/nearest.js';
import { withoutAttributes } from './compare-trees.js';
import { Git, GitError } from './git.js';
import type { Commit } from './revisions.js';

const USUAL_BRANCHES = ['main', 'master', 'trunk', 'develop'];
const DEFAULT_BRANCHES = [
  'origin/HEAD',
  ...USUAL_BRANCHES.flatMap((name) => [`origin/${name}`, name]),
];
const MAX_COMMITS = 100;
/** A split index would be written into the user's repository, wherever the main part goes. */
const INDEX_SETTINGS = ['-c', 'core.splitIndex=false', '-c', 'core.safecrlf=false'];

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

  async defaultBranch(): Promise<string | null> {
    const listing = await this.git.text([
      'for-each-ref',
      '--format=%(refname:lstrip=2) %(symref:lstrip=2)',
      ...DEFAULT_BRANCHES.map((name) => `refs/${name.includes('/') ? 'remotes' : 'heads'}/${name}`),
    ]);
    const rows = listing.split('\n').map((row) => row.trim().split(' '));
    const found = DEFAULT_BRANCHES.flatMap((name) => rows.filter((row) => row[0] === name));
    return found[0]?.at(-1) ?? null;
  }

  async mergeBase(base: string, head: string, subject: string): Promise<string> {
    const commit = await this.git.textOrNull(['merge-base', base, head]);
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
    const git = await this.withCopiedIndex();
    if ((await git.text(['ls-files', '--unmerged'])) !== '') {
      throw new UsageError(
        'The index holds unresolved conflicts.',
        'Resolve them and run "git add", or review the working tree without --staged.',
      );
    }
    return git.text([...INDEX_SETTINGS, 'write-tree']);
  }

  /**
   * What `git add --all` would stage, without repositories that merely lie in the folder, and
   * without an untracked file at `output`, which is what an earlier run wrote.
   */
  async workingTree(output?: string): Promise<string> {
    const git = await this.withCopiedIndex();
    const untracked = await git.text(['ls-files', '--others', '--exclude-standard', '-z']);
    const report = output === undefined ? null : await this.pathOf(output);
    const exclusions = untracked
      .split('\0')
      .filter((path) => path.endsWith('/') || path === report)
      .map((path) => `:(exclude,literal)${path.replace(/\/$/, '')}`);
    await git.run([...INDEX_SETTINGS, 'add', '--all', '--', ...exclusions]);
    return git.text([...INDEX_SETTINGS, 'write-tree']);
  }

  /** A file's path as git writes it. Null where there is no such file. */
  private async pathOf(file: string): Promise<string | null> {
    const real = await realpath(file).catch(() => null);
    return real && relative(await realpath(this.git.directory), real).replaceAll(sep, '/');
  }

  private async withCopiedIndex(): Promise<Git> {
    if (this.index === null) {
      throw new UsageError(
        'There is no working tree here.',
        'Run this in a checkout, or name a range such as main..feature.',
      );
    }
    const copy = join(this.scratch, 'index');
    const original = await stat(this.index).catch(() => null);
    if (original !== null) {
      await copyFile(this.index, copy);
      // Git compares the index's own time with each file's to notice very recent edits.
      await utimes(copy, original.atime, original.mtime);
    }
    return this.git.with({ GIT_INDEX_FILE: copy });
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

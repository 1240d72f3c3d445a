import { existsSync } from 'node:fs';
import { copyFile, rm, stat, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { GitError, type Git } from './git.js';

/** A split index would be written into the user's repository, wherever the main part goes. */
const SETTINGS = ['-c', 'core.splitIndex=false', '-c', 'core.safecrlf=false'];
const UNKNOWN_OPTION = 129;
/** In `ls-files -v --stage`: a file that git is told not to look at, or a submodule. */
const UNWATCHED = /^(?:[a-zS] \d+|. 160000) [^\t]+\t([^]+)$/;

/** A copy of the user's index, to which anything may be done. */
export class WorkingIndex {
  private constructor(private readonly git: Git) {}

  static async copy(git: Git, index: string, scratch: string): Promise<WorkingIndex> {
    const copy = join(scratch, 'index');
    const original = await stat(index).catch(() => null);
    if (original === null) {
      await rm(copy, { force: true });
    } else {
      await copyFile(index, copy);
      // Git compares the index's own time with each file's to notice very recent edits.
      await utimes(copy, original.atime, original.mtime);
    }
    return new WorkingIndex(git.with({ GIT_INDEX_FILE: copy }));
  }

  async hasConflicts(): Promise<boolean> {
    return (await this.git.text(['ls-files', '--unmerged'])) !== '';
  }

  writeTree(): Promise<string> {
    return this.git.text([...SETTINGS, 'write-tree']);
  }

  /** Leaves out repositories that merely lie in the folder, and an untracked file at `except`. */
  async addAll(except: string | null): Promise<void> {
    const untracked = await this.list(['ls-files', '--others', '--exclude-standard', '-z']);
    const exclusions = untracked
      .filter((path) => path.endsWith('/') || path === except)
      .map((path) => `:(exclude,literal)${path.replace(/\/$/, '')}`);
    const add = (...flags: string[]): Promise<Buffer> =>
      this.git.run([...SETTINGS, 'add', '--all', ...flags, '--', ...exclusions]);
    // Work outside the folders of a sparse checkout counts too. Git has the flag from 2.34 on.
    await add('--sparse').catch((error: unknown) => {
      if (error instanceof GitError && error.exitCode === UNKNOWN_OPTION) return add();
      throw error;
    });
  }

  /**
   * What is still edited after `addAll`: submodules, and files marked assume-unchanged or
   * skip-worktree. People mark a file to keep their own passwords in it, so it is only named.
   */
  async editsLeftOut(): Promise<string[]> {
    const paths = (await this.list(['ls-files', '-v', '--stage', '-z']))
      .flatMap((row) => UNWATCHED.exec(row)?.[1] ?? [])
      .filter((path) => existsSync(join(this.git.directory, path)));
    if (paths.length === 0) return [];
    const input = paths.map((path) => `${path}\0`).join('');
    for (const flag of ['--no-assume-unchanged', '--no-skip-worktree']) {
      await this.git.run([...SETTINGS, 'update-index', flag, '-z', '--stdin'], { input });
    }
    const flags = ['--name-only', '-z', '--no-ext-diff', '--ignore-submodules=untracked'];
    const edited = await this.list([...SETTINGS, '-c', 'diff.autoRefreshIndex', 'diff', ...flags]);
    const unwatched = new Set(paths);
    return edited.filter((path) => unwatched.has(path));
  }

  private async list(commandLine: string[]): Promise<string[]> {
    return (await this.git.text(commandLine)).split('\0').filter(Boolean);
  }
}

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLEAN_ENVIRONMENT } from '../repository.js';
import { parseDiff, type ChangedFile } from './diff.js';

/** Reads the repository behind the fake. What depends only on commit ids is read once. */
export class History {
  private readonly remembered = new Map<string, unknown>();
  private readonly commitIds = new Set<string>();

  constructor(readonly path: string) {}

  /** The commit that a branch or an id names, or null. */
  resolve(name: string) {
    // Heads are looked up for every thread, and reading the file spares a process each time.
    const file = join(this.path, '.git/refs/heads', name);
    if (existsSync(file)) return this.note(readFileSync(file, 'utf8').trim());
    if (this.commitIds.has(name)) return name;
    const id = this.attempt('rev-parse', '--verify', '--end-of-options', `${name}^{commit}`);
    return id && this.note(id);
  }

  mergeBase(base: string, head: string) {
    return this.once(`merge-base ${base} ${head}`, () => this.attempt('merge-base', base, head));
  }

  /** Oldest first. */
  commits(base: string, head: string) {
    return this.once(`log ${base} ${head}`, () =>
      this.git('log', '-z', '--reverse', '--format=%H%B', `${base}..${head}`)
        .split('\0')
        .filter(Boolean)
        .map((entry) => ({ sha: entry.slice(0, 40), message: entry.slice(40).trimEnd() })),
    );
  }

  /** By new path, in git's order. */
  diff(from: string, to: string): Map<string, ChangedFile> {
    return this.once(`diff ${from} ${to}`, () =>
      parseDiff(this.git('diff-tree', '-r', '-z', '--raw', '--patch', '--find-renames', from, to)),
    );
  }

  private note(id: string) {
    this.commitIds.add(id);
    return id;
  }

  private once<Value>(key: string, compute: () => Value) {
    if (!this.remembered.has(key)) this.remembered.set(key, compute());
    return this.remembered.get(key) as Value;
  }

  private attempt(...commandLine: string[]) {
    try {
      return this.git(...commandLine).trim();
    } catch {
      return null;
    }
  }

  private git(...commandLine: string[]) {
    return execFileSync('git', commandLine, {
      cwd: this.path,
      env: CLEAN_ENVIRONMENT,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 1 << 28,
    });
  }
}

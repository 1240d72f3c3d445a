import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLEAN_ENVIRONMENT } from '../repository.js';
import { parseDiff, type ChangedFile } from './diff.js';

/** Reads the repository behind the fake. What depends only on commit ids is read once. */
export class History {
  private readonly remembered = new Map<string, unknown>();
  private readonly commitIds = new Set<string>();
  private readonly firstParents = new Map<string, string | undefined>();

  constructor(readonly path: string) {}

  /** The commit that a branch or an id names, or null. */
  resolve(name: string) {
    // Heads are looked up for every thread, and reading the file spares a process each time.
    const file = join(this.path, '.git/refs/heads', name);
    if (existsSync(file)) return this.note(readFileSync(file, 'utf8').trim());
    if (this.commitIds.has(name)) return name;
    const id =
      this.firstParents.get(name) ??
      this.attempt('rev-parse', '--verify', '--end-of-options', `${name}^{commit}`);
    return id && this.note(id);
  }

  mergeBase(base: string, head: string) {
    // Where the commits between them grow from a single commit, no second process need say so.
    const { roots } = this.range(base, head);
    if (roots.length === 1) return roots[0]!;
    return this.once(`merge-base ${base} ${head}`, () => this.attempt('merge-base', base, head));
  }

  /** Oldest first. */
  commits(base: string, head: string) {
    return this.range(base, head).commits;
  }

  /** By new path, in git's order. */
  diff(from: string, to: string): Map<string, ChangedFile> {
    return this.once(`diff ${from} ${to}`, () =>
      parseDiff(this.git('diff-tree', '-r', '-z', '--raw', '--patch', '--find-renames', from, to)),
    );
  }

  /** The commits of `base..head`, and those outside it that are their parents. */
  private range(base: string, head: string) {
    return this.once(`log ${base} ${head}`, () => {
      const log = this.attempt('log', '-z', '--reverse', '--format=%H %P%n%B', `${base}..${head}`);
      const entries = (log ?? '').split('\0').filter(Boolean).map(readCommit);
      const inside = new Set(entries.map(({ sha }) => sha));
      const parents = new Set(entries.flatMap(({ parents }) => parents));
      for (const { sha, parents } of entries) this.firstParents.set(`${sha}^`, parents[0]);
      return {
        commits: entries.map(({ sha, message }) => ({ sha, message })),
        roots: [...parents].filter((sha) => !inside.has(sha)),
      };
    });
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

function readCommit(entry: string) {
  const [ids = '', ...lines] = entry.split('\n');
  const [sha = '', ...parents] = ids.trim().split(' ');
  return { sha, parents, message: lines.join('\n').trimEnd() };
}

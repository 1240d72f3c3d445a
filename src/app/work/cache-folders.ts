import { lstat, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { RepositoryCache } from '../../git/remote-repository.js';
import type { Environment } from '../../support/environment.js';

const TRASH = 'trash';

/** Each fetch adds refs and a pack or loose objects, and git grows slower with every one. */
const MOST_FILES = 10_000;

interface Size {
  bytes: number;
  files: number;
}

interface Entry extends Size {
  cache: RepositoryCache | null;
  users: number;
  usedAt: number;
  /** It is given to no new job, and goes when its last one ends. */
  isUnwanted: boolean;
}

interface Options {
  environment: Environment;
  onError: (error: unknown) => void;
  mostFiles?: number;
}

/** By id, because a name can pass to another repository. With no repository, the prefix of all. */
export function cacheFolderOf(installation: number, repository?: number): string {
  return repository === undefined ? `${installation}-` : `${installation}-${repository}`;
}

/** One git cache for each repository. Past the limit, those unused for longest are deleted. */
export class CacheFolders {
  private readonly entries = new Map<string, Entry>();
  private readonly turn = pLimit(1);

  constructor(
    private readonly root: string,
    private readonly mostBytes: number,
    private readonly options: Options,
  ) {
    void this.maintain(() => this.takeStock());
  }

  async use<Value>(name: string, work: (cache: RepositoryCache) => Promise<Value>): Promise<Value> {
    const [copy, entry] = await this.turn(() => this.enter(name));
    const folder = join(this.root, copy);
    try {
      return await work((entry.cache ??= new RepositoryCache(folder, this.options.environment)));
    } finally {
      const size = await sizeOf(folder);
      await this.maintain(() => {
        Object.assign(entry, { users: entry.users - 1, usedAt: Date.now() }, size);
        // The next to open it then clears away whatever a failed fetch has left.
        if (entry.users === 0) entry.cache = null;
      });
    }
  }

  /** A folder that is in use goes when its last job ends. */
  remove(name: string): Promise<void> {
    return this.maintain(() => {
      for (const [each, entry] of this.entries) {
        if (name.endsWith('-') ? each.startsWith(name) : isCopyOf(name, each))
          entry.isUnwanted = true;
      }
    });
  }

  /** A busy repository is never idle, so its next copy starts while jobs still use the last. */
  private enter(name: string): [string, Entry] {
    const [copy, entry] = [...this.entries].find(
      ([each, { isUnwanted }]) => isCopyOf(name, each) && !isUnwanted,
    ) ?? [this.freeName(name), idleEntry({ bytes: 0, files: 0 }, 0)];
    this.entries.set(copy, entry);
    entry.users += 1;
    return [copy, entry];
  }

  private freeName(name: string): string {
    let copy = name;
    for (let number = 2; this.entries.has(copy); number += 1) copy = `${name}.${number}`;
    return copy;
  }

  private maintain(change: () => unknown): Promise<void> {
    return this.turn(async () => {
      await change();
      await this.evict();
    }).catch(this.options.onError);
  }

  private async takeStock(): Promise<void> {
    await rm(join(this.root, TRASH), { recursive: true, force: true });
    for (const name of await readdir(this.root).catch(() => [])) {
      const folder = join(this.root, name);
      this.entries.set(name, idleEntry(await sizeOf(folder), (await lstat(folder)).mtimeMs));
    }
  }

  private async evict(): Promise<void> {
    this.markUnwanted();
    for (const [name, { users, isUnwanted }] of this.entries) {
      if (isUnwanted && users === 0) await this.discard(name);
    }
  }

  private markUnwanted(): void {
    const { mostFiles = MOST_FILES } = this.options;
    for (const entry of this.entries.values()) entry.isUnwanted ||= entry.files > mostFiles;
    const kept = [...this.entries.values()]
      .filter(({ isUnwanted }) => !isUnwanted)
      .sort(
        (one, other) => Math.sign(one.users) - Math.sign(other.users) || one.usedAt - other.usedAt,
      );
    let total = kept.reduce((sum, { bytes }) => sum + bytes, 0);
    for (const entry of kept) {
      if (total <= this.mostBytes) return;
      entry.isUnwanted = true;
      total -= entry.bytes;
    }
  }

  /** Moved first, so that a crash never leaves half a repository under its own name. */
  private async discard(name: string): Promise<void> {
    const trash = join(this.root, TRASH);
    await rename(join(this.root, name), trash).catch((error: unknown) => {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    });
    this.entries.delete(name);
    await rm(trash, { recursive: true, force: true });
  }
}

function isCopyOf(name: string, copy: string): boolean {
  return copy === name || copy.startsWith(`${name}.`);
}

function idleEntry(size: Size, usedAt: number): Entry {
  return { ...size, cache: null, users: 0, usedAt, isUnwanted: false };
}

/** Another job's fetch may take a file away at any moment. */
async function sizeOf(folder: string): Promise<Size> {
  const names = await readdir(folder, { recursive: true }).catch(() => []);
  const files = await Promise.all(names.map((name) => lstat(join(folder, name)).catch(() => null)));
  // Loose objects are mostly smaller than the block that each takes up.
  const sizes = files.map((file) => (file ? Math.max(file.size, file.blocks * 512) : 0));
  return { bytes: sizes.reduce((sum, size) => sum + size, 0), files: names.length };
}

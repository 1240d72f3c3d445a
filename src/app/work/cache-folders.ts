import { lstat, readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { RepositoryCache } from '../../git/remote-repository.js';
import type { Environment } from '../../support/environment.js';

const TRASH = 'trash';

interface Entry {
  cache: RepositoryCache | null;
  users: number;
  bytes: number;
  usedAt: number;
  isUnwanted: boolean;
}

interface Options {
  environment: Environment;
  onError: (error: unknown) => void;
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
    const folder = join(this.root, name);
    const entry = await this.turn(() => this.enter(name));
    try {
      return await work((entry.cache ??= new RepositoryCache(folder, this.options.environment)));
    } finally {
      const bytes = await sizeOf(folder);
      await this.maintain(() => {
        Object.assign(entry, { users: entry.users - 1, usedAt: Date.now(), bytes });
        // The next to open it then clears away whatever a failed fetch has left.
        if (entry.users === 0) entry.cache = null;
      });
    }
  }

  /** A folder that is in use goes when its last job ends. */
  remove(name: string): Promise<void> {
    return this.maintain(() => {
      for (const [each, entry] of this.entries) {
        if (name.endsWith('-') ? each.startsWith(name) : each === name) entry.isUnwanted = true;
      }
    });
  }

  private enter(name: string): Entry {
    const entry = this.entries.get(name) ?? idleEntry(0, 0);
    this.entries.set(name, entry);
    entry.users += 1;
    return entry;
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
    const rank = ({ isUnwanted, usedAt }: Entry): number => (isUnwanted ? 0 : usedAt);
    const all = [...this.entries].sort(([, one], [, other]) => rank(one) - rank(other));
    let total = all.reduce((sum, [, { bytes }]) => sum + bytes, 0);
    for (const [name, { users, bytes, isUnwanted }] of all) {
      if (users > 0 || (total <= this.mostBytes && !isUnwanted)) continue;
      await this.discard(name);
      total -= bytes;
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

function idleEntry(bytes: number, usedAt: number): Entry {
  return { cache: null, users: 0, bytes, usedAt, isUnwanted: false };
}

/** Another job's fetch may take a file away at any moment. */
async function sizeOf(folder: string): Promise<number> {
  const names = await readdir(folder, { recursive: true }).catch(() => []);
  const files = await Promise.all(names.map((name) => lstat(join(folder, name)).catch(() => null)));
  // Loose objects are mostly smaller than the block that each takes up.
  return files.reduce((sum, file) => sum + (file ? Math.max(file.size, file.blocks * 512) : 0), 0);
}

import { readdir, rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { lockFolder, type Unlock } from '../lock-folder.js';

interface CacheSlot {
  folder: string;
  /** Deletes the caches of workers that are gone, which nobody would prune or uninstall. */
  removeAbandoned(): Promise<void>;
  unlock: Unlock;
}

/** Workers may share a data folder, but never a repository: each takes the first free slot. */
export async function takeCacheSlot(dataFolder: string): Promise<CacheSlot> {
  const root = join(dataFolder, 'git');
  for (let number = 1; ; number += 1) {
    const folder = join(root, String(number));
    const unlock = await lockFolder(folder);
    if (unlock !== null) return { folder, unlock, removeAbandoned: () => removeAbandoned(root) };
  }
}

async function removeAbandoned(root: string): Promise<void> {
  for (const name of (await readdir(root)).filter((each) => !each.endsWith('.lock'))) {
    const folder = join(root, name);
    const unlock = await lockFolder(folder);
    if (unlock === null) continue;
    // Moved first, so that a crash never leaves half a repository for the slot's next worker.
    const trash = `${folder}-${Date.now()}`;
    await rename(folder, trash).finally(unlock);
    await rm(trash, { recursive: true, force: true });
  }
}

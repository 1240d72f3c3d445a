import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { lock } from 'proper-lockfile';
import { messageOf, UsageError } from '../support/errors.js';

/** A lock that has not been renewed for this long belongs to a process that was killed. */
export const STALE_LOCK_SECONDS = 10;

export type Unlock = () => Promise<void>;

/** Null when another process holds the folder. Losing the lock later ends this process. */
export async function lockFolder(folder: string, waitSeconds = 0): Promise<Unlock | null> {
  try {
    await mkdir(dirname(folder), { recursive: true, mode: 0o700 });
    return await lock(folder, {
      realpath: false,
      stale: STALE_LOCK_SECONDS * 1000,
      update: 2000,
      retries: { retries: waitSeconds, factor: 1, minTimeout: 1000 },
    });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ELOCKED') return null;
    throw new UsageError(
      `The data folder cannot be used (${messageOf(error)}).`,
      'Set CONCLAVE_DATA_DIR to a folder that this user may write to.',
    );
  }
}

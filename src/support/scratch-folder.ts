import { rmSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const REMOVAL = { recursive: true, force: true, maxRetries: 3 };

/** Lends a private temporary folder to some work, and removes it afterwards. */
export async function withScratchFolder<Result>(
  work: (folder: string) => Promise<Result>,
): Promise<Result> {
  const folder = await mkdtemp(join(tmpdir(), 'conclave-'));
  const removeAtExit = (): void => {
    rmSync(folder, REMOVAL);
  };
  process.once('exit', removeAtExit);
  try {
    return await work(folder);
  } finally {
    await rm(folder, REMOVAL);
    process.off('exit', removeAtExit);
  }
}

// The tests make and remove thousands of repositories, which a disk in memory does much faster.
import { readFileSync, statfsSync } from 'node:fs';

const FOLDER = '/dev/shm';
const ROOM_NEEDED = 2 * 2 ** 30;

/** Jest's global set-up; the workers inherit the variable. A TMPDIR that is set is respected. */
export default function useMemoryDisk() {
  if (process.platform === 'linux' && isUsable()) process.env.TMPDIR ??= FOLDER;
}

/** A container's is often small, and may not run the scripts that some tests write. */
function isUsable() {
  const mounts = readFileSync('/proc/mounts', 'utf8').split('\n');
  const mount = mounts.findLast((line) => line.includes(` ${FOLDER} tmpfs rw`));
  if (mount === undefined || mount.includes('noexec')) return false;
  const { bavail, bsize } = statfsSync(FOLDER);
  return bavail * bsize > ROOM_NEEDED;
}

import { parentPort, workerData } from 'node:worker_threads';
import { useProxy } from '../../support/proxy.js';
import type { ThreadData } from './protocol.js';

/** Import this module with `import()` only: the bundler then keeps it in a file of its own. */
export const THREAD_FILE = new URL(import.meta.url);

if (parentPort !== null) {
  // A thread has globals of its own.
  await useProxy(process.env);
  const { serveMainThread } = await import('./serve-main-thread.js');
  serveMainThread(parentPort, workerData as ThreadData);
}

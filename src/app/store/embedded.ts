import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { PGlite } from '@electric-sql/pglite';
import pLimit from 'p-limit';
import { fromPglite, type ConstructorOptions, type Db } from 'pg-boss';
import { UsageError } from '../../support/errors.js';
import { leaveWasmUnoptimised } from '../../support/wasm.js';
import { lockFolder, STALE_LOCK_SECONDS } from '../lock-folder.js';

/** The usual 128 MB of buffers would nearly double what a database this small holds in memory. */
const START_PARAMETERS = [...PGlite.defaultStartParams, '-c', 'shared_buffers=16MB'];

const CREATE = `
  const { library, folder } = require('node:worker_threads').workerData;
  require(library).PGlite.create(folder).then((database) => database.close());`;

export interface Backend {
  options: ConstructorOptions;
  urgent?: Db;
  close(): Promise<void>;
}

/** PGlite does not lock its folder, and a second process would silently lose writes. */
export async function openEmbedded(dataFolder: string): Promise<Backend> {
  const folder = join(dataFolder, 'queue');
  const unlock = await lockFolder(folder, STALE_LOCK_SECONDS + 2);
  if (unlock === null) {
    throw new UsageError(
      `Another process is using ${dataFolder}.`,
      'Stop it, or set DATABASE_URL so that processes can share the work.',
    );
  }
  leaveWasmUnoptimised();
  if (!existsSync(folder)) await createEmbedded(folder);
  const database = await PGlite.create(folder, { startParams: START_PARAMETERS });
  const urgent = fromPglite(database);
  return {
    options: { db: takingTurns(urgent), backend: 'pglite' },
    urgent,
    close: () => database.close().finally(unlock),
  };
}

/**
 * PGlite works on this thread and never waits for the event loop. Without a turn between
 * statements, a few jobs that start together would keep every webhook waiting for all of theirs.
 */
function takingTurns(database: Db): Db {
  const inOrder = pLimit(1);
  return {
    ...database,
    executeSql: (text, values) =>
      inOrder(async () => {
        await nextTurn();
        return database.executeSql(text, values);
      }),
  };
}

/** Creating takes far more memory than running, and only the end of a thread gives it back. */
export async function createEmbedded(folder: string): Promise<void> {
  const draft = `${folder}.new`;
  await rm(draft, { recursive: true, force: true });
  const library = createRequire(import.meta.url).resolve('@electric-sql/pglite');
  await once(new Worker(CREATE, { eval: true, workerData: { library, folder: draft } }), 'exit');
  await rename(draft, folder);
}

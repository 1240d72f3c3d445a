import { setTimeout as sleep } from 'node:timers/promises';
import { PgBoss, type Db } from 'pg-boss';
import { messageOf, UsageError } from '../../support/errors.js';
import type { AppSettings } from '../settings.js';
import type { Backend } from './embedded.js';

/** The version of the tables below. */
const FORMAT = 1;

const TABLES = `
  BEGIN;
  SELECT pg_advisory_xact_lock(hashtext('conclave'));
  CREATE SCHEMA IF NOT EXISTS conclave;
  CREATE TABLE IF NOT EXISTS conclave.format AS SELECT ${FORMAT} AS version;
  CREATE TABLE IF NOT EXISTS conclave.checkpoint (
    job uuid, name text, value text NOT NULL, PRIMARY KEY (job, name));
  CREATE TABLE IF NOT EXISTS conclave.finished (
    job uuid PRIMARY KEY, at timestamptz NOT NULL DEFAULT now());
  CREATE TABLE IF NOT EXISTS conclave.reviewed (
    lane text PRIMARY KEY, head text NOT NULL, at timestamptz NOT NULL DEFAULT now());
  CREATE TABLE IF NOT EXISTS conclave.spending (
    account text, day date, tokens bigint NOT NULL, PRIMARY KEY (account, day));
  CREATE TABLE IF NOT EXISTS conclave.removal (
    id serial PRIMARY KEY, folder text NOT NULL, at timestamptz NOT NULL DEFAULT now());
  CREATE TABLE IF NOT EXISTS conclave.mark (name text PRIMARY KEY, at timestamptz NOT NULL);
  CREATE TABLE IF NOT EXISTS conclave.schedule (
    repository bigint PRIMARY KEY, installation bigint NOT NULL, owner text NOT NULL,
    repo text NOT NULL, cron text NOT NULL, due bigint NOT NULL);
  COMMIT;`;

/** GitHub redelivers for seven days at most. */
const EXPIRY = `
  DELETE FROM conclave.finished WHERE at < now() - interval '7 days';
  DELETE FROM conclave.reviewed WHERE at < now() - interval '7 days';
  DELETE FROM conclave.spending WHERE day < current_date - 31;
  DELETE FROM conclave.removal WHERE at < now() - interval '90 days';
  DELETE FROM conclave.checkpoint WHERE job NOT IN (SELECT id FROM pgboss.job);`;

const USED_TABLES = `
  SELECT relid::regclass::text AS name FROM pg_stat_user_tables WHERE pg_relation_size(relid) > 65536`;

/**
 * How soon the job of a dead worker is noticed, once its lease has run out. An embedded queue has
 * no other worker, and its webhooks wait for every look.
 */
const SUPERVISION_SECONDS = { shared: 5, embedded: 60 };

export interface Database {
  boss: PgBoss;
  isEmbedded: boolean;
  /** For statements that a webhook waits for. On an embedded queue they go ahead of the others. */
  urgent: Db;
  query<Row>(text: string, values?: unknown[]): Promise<Row[]>;
  close(): Promise<void>;
}

export async function openDatabase(
  { databaseUrl, dataFolder }: Pick<AppSettings, 'databaseUrl' | 'dataFolder'>,
  onError: (error: unknown) => void,
): Promise<Database> {
  const isEmbedded = databaseUrl === null;
  const backend: Backend = isEmbedded
    ? await (await import('./embedded.js')).openEmbedded(dataFolder)
    : { options: { connectionString: databaseUrl, max: 5 }, close: () => Promise.resolve() };
  const seconds = SUPERVISION_SECONDS[isEmbedded ? 'embedded' : 'shared'];
  const timers = { superviseIntervalSeconds: seconds, monitorIntervalSeconds: seconds };
  const boss = new PgBoss({ ...backend.options, ...timers, schedule: false }).on('error', onError);
  const database: Database = {
    boss,
    isEmbedded,
    urgent: backend.urgent ?? boss.getDb(),
    query: async <Row>(text: string, values?: unknown[]) =>
      (await boss.getDb().executeSql(text, values)).rows as Row[],
    async close() {
      await boss.stop({ graceful: false });
      await backend.close();
    },
  };
  try {
    await boss.start();
    await database.query(TABLES);
  } catch (error) {
    await database.close().catch(onError);
    const remedy = isEmbedded ? 'Check CONCLAVE_DATA_DIR.' : 'Check DATABASE_URL and the server.';
    throw new UsageError(`The database could not be opened: ${messageOf(error)}.`, remedy);
  }
  await checkFormat(database);
  return database;
}

async function checkFormat(database: Database): Promise<void> {
  const [row] = await database.query<{ version: number }>('SELECT version FROM conclave.format');
  if (row === undefined || row.version <= FORMAT) return;
  await database.close();
  throw new UsageError(
    `The database is in format ${row.version}, and this Conclave knows format ${FORMAT}.`,
    'Run the newer Conclave that wrote it.',
  );
}

export async function tidy(database: Database): Promise<void> {
  await database.query(EXPIRY);
  if (!database.isEmbedded) return;
  // PGlite has no background processes to do these. Webhooks wait meanwhile, so it is in steps.
  for (const { name } of await database.query<{ name: string }>(USED_TABLES)) {
    await database.query(`VACUUM ANALYZE ${name}`);
    await sleep(20);
  }
  await database.query('CHECKPOINT');
}

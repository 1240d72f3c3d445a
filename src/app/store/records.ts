import type { Database } from './database.js';
import { schedulesIn, type Schedules } from './schedules.js';

interface Removal {
  id: number;
  folder: string;
}

/** What the processes share besides the queue. */
export interface Records extends Schedules {
  readCheckpoint(job: string, name: string): Promise<string | undefined>;
  writeCheckpoint(job: string, name: string, value: string): Promise<void>;
  /** The head that a lane's last job reviewed completely, if it did. */
  readReviewed(lane: string): Promise<string | undefined>;
  writeReviewed(lane: string, head: string | null): Promise<void>;
  /** Charges an account for a day, unless that would pass the limit. A refund is negative. */
  spend(account: string, day: string, tokens: number, limit: number | null): Promise<boolean>;
  /** Asks every worker to delete a folder of its git cache. */
  addRemoval(folder: string): Promise<void>;
  removalsAfter(id: number): Promise<Removal[]>;
  /** In epoch milliseconds. */
  readMark(name: string): Promise<number | undefined>;
  writeMark(name: string, time: number): Promise<void>;
}

const WRITE_CHECKPOINT = `
  INSERT INTO conclave.checkpoint VALUES ($1, $2, $3)
  ON CONFLICT (job, name) DO UPDATE SET value = excluded.value`;

const WRITE_REVIEWED = `
  INSERT INTO conclave.reviewed VALUES ($1, $2)
  ON CONFLICT (lane) DO UPDATE SET head = excluded.head, at = now()`;

const SPEND = `
  INSERT INTO conclave.spending AS spent
  SELECT $1::text, $2::text::date, $3::bigint WHERE $4::bigint IS NULL OR $3 <= $4
  ON CONFLICT (account, day) DO UPDATE SET tokens = spent.tokens + $3
  WHERE $4 IS NULL OR spent.tokens + $3 <= $4
  RETURNING 1`;

const WRITE_MARK = `
  INSERT INTO conclave.mark VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET at = excluded.at`;

export function recordsIn(database: Database): Records {
  return {
    ...schedulesIn(database),
    async readCheckpoint(job, name) {
      const text = 'SELECT value FROM conclave.checkpoint WHERE job = $1 AND name = $2';
      return (await database.query<{ value: string }>(text, [job, name]))[0]?.value;
    },
    async writeCheckpoint(job, name, value) {
      await database.query(WRITE_CHECKPOINT, [job, name, value]);
    },
    async readReviewed(lane) {
      const text = 'SELECT head FROM conclave.reviewed WHERE lane = $1';
      return (await database.query<{ head: string }>(text, [lane]))[0]?.head;
    },
    async writeReviewed(lane, head) {
      if (head !== null) await database.query(WRITE_REVIEWED, [lane, head]);
      else await database.query('DELETE FROM conclave.reviewed WHERE lane = $1', [lane]);
    },
    spend: async (account, day, tokens, limit) =>
      (await database.query(SPEND, [account, day, tokens, limit])).length > 0,
    async addRemoval(folder) {
      await database.query('INSERT INTO conclave.removal (folder) VALUES ($1)', [folder]);
    },
    removalsAfter: (id) =>
      database.query('SELECT id, folder FROM conclave.removal WHERE id > $1 ORDER BY id', [id]),
    async readMark(name) {
      const text = 'SELECT at FROM conclave.mark WHERE name = $1';
      return (await database.query<{ at: Date }>(text, [name]))[0]?.at.getTime();
    },
    async writeMark(name, time) {
      await database.query(WRITE_MARK, [name, new Date(time).toISOString()]);
    },
  };
}

import type { Database } from './database.js';
import type { Order } from './order.js';

interface Schedule extends Pick<Order, 'installation' | 'repository'> {
  cron: string;
  /** The next run, in epoch milliseconds. */
  due: number;
}

/** The repositories that have set `plans.schedule`. */
export interface Schedules {
  /** An unchanged cron keeps its next run, so that a push cannot put it off. */
  writeSchedule(schedule: Schedule): Promise<void>;
  /** With no repository, all those of the installation. */
  removeSchedules(installation: number, repository?: number): Promise<void>;
  dueSchedules(now: number): Promise<Schedule[]>;
  /** Does nothing if another process has moved it on already. */
  advanceSchedule(schedule: Schedule, due: number): Promise<void>;
}

const WRITE = `
  INSERT INTO conclave.schedule AS kept VALUES ($1, $2, $3, $4, $5, $6)
  ON CONFLICT (repository) DO UPDATE SET installation = $2, owner = $3, repo = $4, cron = $5,
    due = CASE WHEN kept.cron = $5 THEN kept.due ELSE $6 END`;

const REMOVE = `
  DELETE FROM conclave.schedule
  WHERE installation = $1 AND ($2::bigint IS NULL OR repository = $2)`;

const DUE = `
  SELECT installation::float8, cron, due::float8,
    json_build_object('id', repository, 'owner', owner, 'repo', repo) AS repository
  FROM conclave.schedule WHERE due <= $1`;

const ADVANCE = 'UPDATE conclave.schedule SET due = $3 WHERE repository = $1 AND due = $2';

export function schedulesIn(database: Database): Schedules {
  return {
    async writeSchedule({ repository: { id, owner, repo }, installation, cron, due }) {
      await database.query(WRITE, [id, installation, owner, repo, cron, due]);
    },
    async removeSchedules(installation, repository) {
      await database.query(REMOVE, [installation, repository ?? null]);
    },
    dueSchedules: (now) => database.query(DUE, [now]),
    async advanceSchedule({ repository, due }, next) {
      await database.query(ADVANCE, [repository.id, due, next]);
    },
  };
}

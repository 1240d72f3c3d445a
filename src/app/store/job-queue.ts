import { createHash } from 'node:crypto';
import * as queries from './queue-queries.js';
import { inBatches } from '../../support/batcher.js';
import type { Database } from './database.js';
import { laneOf, readOrder, storeOrder, type Order } from './order.js';

const { QUEUE } = queries;
const LARGEST_BATCH = 200;

/** A job whose worker has been silent for this long goes to another. */
export const LEASE_SECONDS = 20;

/** One attempt at a stored job. */
export interface Claim {
  id: string;
  lane: string;
  /** From 1. A crash counts, and an orderly shutdown does not. */
  attempt: number;
  /** For `readOrder`. */
  data: unknown;
}

export interface Depth {
  waiting: number;
  running: number;
  oldestSeconds: number;
}

/** Durable jobs: one at a time and in order within a lane, and in turns between installations. */
export class JobQueue {
  /** False for a repeat of a delivery that is waiting, running or finished. */
  readonly add = inBatches(laneOf, (orders: Order[]) => this.addAll(orders), LARGEST_BATCH);

  private readonly lastTurns = new Map<string, number>();
  private turn = 0;

  private constructor(private readonly database: Database) {}

  static async open(database: Database): Promise<JobQueue> {
    await database.boss.createQueue(QUEUE, {
      policy: 'key_strict_fifo',
      heartbeatSeconds: LEASE_SECONDS,
      expireInSeconds: 6 * 3600,
      // A job that pg-boss calls failed would block its lane for good, so the worker gives up first.
      retryLimit: 1_000_000,
      retryDelay: 0,
    });
    // Nobody else can be at work on an embedded queue, so there is no lease to wait for.
    if (database.isEmbedded) await database.query(queries.RECOVER);
    return new JobQueue(database);
  }

  /** Serves the installation with the fewest jobs running, and of those the one served longest ago. */
  async claim({ isForIdleOnly = false } = {}): Promise<Claim | null> {
    const ready = await this.database.query<{ id: string; running: number }>(
      queries.READY_INSTALLATIONS,
    );
    const lastTurn = (id: string): number => this.lastTurns.get(id) ?? 0;
    const [chosen, ...others] = ready.sort(
      (one, other) => one.running - other.running || lastTurn(one.id) - lastTurn(other.id),
    );
    if (chosen === undefined || (isForIdleOnly && chosen.running > 0)) return null;
    this.lastTurns.set(chosen.id, ++this.turn);
    const options = { includeMetadata: true, ignoreGroups: others.map(({ id }) => id) } as const;
    const [job] = await this.database.boss.fetch(QUEUE, options);
    if (job === undefined) return null;
    return {
      id: job.id,
      lane: job.singletonKey ?? '',
      attempt: job.retryCount + 1,
      data: job.data,
    };
  }

  /** A review reads the head when it starts, so it stands in for those next in its lane, oldest first. */
  async absorbReviews({ lane }: Claim): Promise<Order[]> {
    const rows = await this.database.query<{ data: unknown }>(queries.ABSORB_REVIEWS, [lane]);
    return rows.map(({ data }) => readOrder(data));
  }

  /** The id of the last review that waits behind a job. */
  async newestReview({ lane }: Claim): Promise<string | undefined> {
    return (await this.database.query<{ id: string }>(queries.NEWEST_REVIEW, [lane]))[0]?.id;
  }

  /** False when the job is no longer this worker's. */
  async renew({ id, attempt }: Claim): Promise<boolean> {
    return (await this.database.boss.touch(QUEUE, { id, retryCount: attempt - 1 })).affected > 0;
  }

  /** Deletes the job and its checkpoints. A repeat of its delivery will be dropped. */
  finish(claim: Claim): Promise<void> {
    return this.settle(queries.REMOVE, claim, true);
  }

  /** Like `finish`, but a redelivery starts afresh. */
  abandon(claim: Claim): Promise<void> {
    return this.settle(queries.REMOVE, claim, false);
  }

  postpone(claim: Claim, seconds: number): Promise<void> {
    return this.settle(queries.POSTPONE, claim, seconds);
  }

  /** Hands the job back without counting the attempt. */
  release(claim: Claim): Promise<void> {
    return this.settle(queries.RELEASE, claim);
  }

  async discardInstallation(id: number): Promise<void> {
    await this.database.query(queries.DISCARD_INSTALLATION, [String(id)]);
  }

  async depth(): Promise<Depth> {
    const [depth] = await this.database.query<Depth>(queries.DEPTH);
    return depth ?? { waiting: 0, running: 0, oldestSeconds: 0 };
  }

  private async addAll(orders: Order[]): Promise<boolean[]> {
    const jobs = orders.map((order) => ({
      id: uuidOf(`${order.delivery} ${order.work.kind} ${laneOf(order)}`),
      singletonKey: laneOf(order),
      group: { id: String(order.installation) },
      data: storeOrder(order),
    }));
    const { boss, urgent } = this.database;
    const { rows } = await urgent.executeSql(queries.FINISHED, [jobs.map(({ id }) => id)]);
    const finished = new Set(rows.map(({ job }: { job: string }) => job));
    const fresh = jobs.filter(({ id }) => !finished.has(id));
    const options = { returnId: true, db: urgent };
    const added = fresh.length > 0 ? await boss.insert(QUEUE, fresh, options) : null;
    return jobs.map(({ id }) => added?.includes(id) ?? false);
  }

  private async settle(query: string, { id, attempt }: Claim, ...rest: unknown[]): Promise<void> {
    await this.database.query(query, [id, attempt - 1, ...rest]);
  }
}

function uuidOf(text: string): string {
  const digits = createHash('sha256').update(text).digest('hex');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, '$1-$2-$3-$4-$5');
}

import pLimit from 'p-limit';

/** Does its work, and calls `onAnswering` once the provider has cached the prefix. */
type Job<Result> = (onAnswering: () => void) => Promise<Result>;

export interface Scheduler {
  /** A free slot goes to the lowest `rank` that is ready. */
  run<Result>(prefixKey: string, rank: number, job: Job<Result>): Promise<Result>;
}

/**
 * Limits concurrency, and sends the first job of each prefix alone: a provider's cache can be read
 * only once the first response has begun, so parallel first requests would all pay in full.
 */
export function createScheduler(concurrency: number): Scheduler {
  const limit = pLimit(concurrency);
  const ready: { rank: number; start(): Promise<void> }[] = [];
  const heldByPrefix = new Map<string, (() => void)[]>();
  const warmPrefixes = new Set<string>();

  function enqueue(rank: number, start: () => Promise<void>): void {
    ready.push({ rank, start });
    ready.sort((first, second) => first.rank - second.rank);
    // The job is picked when the slot frees, so one that was held back keeps its place.
    void limit(() => ready.shift()?.start());
  }

  function release(prefixKey: string): void {
    warmPrefixes.add(prefixKey);
    for (const resume of heldByPrefix.get(prefixKey) ?? []) resume();
    heldByPrefix.delete(prefixKey);
  }

  function run<Result>(prefixKey: string, rank: number, job: Job<Result>): Promise<Result> {
    return new Promise((resolve, reject) => {
      const releaseOthers = (): void => {
        release(prefixKey);
      };
      const resume = (): void => {
        enqueue(rank, () => job(releaseOthers).then(resolve, reject).finally(releaseOthers));
      };
      const held = heldByPrefix.get(prefixKey);
      if (held !== undefined) {
        held.push(resume);
        return;
      }
      if (!warmPrefixes.has(prefixKey)) heldByPrefix.set(prefixKey, []);
      resume();
    });
  }

  return { run };
}

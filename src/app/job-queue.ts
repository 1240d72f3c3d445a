import pLimit from 'p-limit';

const JOBS_AT_ONCE = 4;

interface Turn {
  /** Waiting, and of a kind that stands in for later ones. */
  canAbsorb: boolean;
  done: Promise<void>;
}

/** Runs jobs of one name one after another, and a few names at once. */
export class JobQueue {
  private readonly limit = pLimit(JOBS_AT_ONCE);
  private readonly latest = new Map<string, Turn>();

  /** A review reads the state of things when it starts, so one that waits stands in for later ones. */
  add(name: string, work: () => Promise<void>, isReview = true): Promise<void> {
    const previous = this.latest.get(name);
    if (isReview && previous?.canAbsorb) return previous.done;
    const start = (): Promise<void> =>
      this.limit(() => {
        turn.canAbsorb = false;
        return work();
      });
    const done = (previous?.done ?? Promise.resolve()).then(start, start).finally(() => {
      if (this.latest.get(name) === turn) this.latest.delete(name);
    });
    const turn: Turn = { canAbsorb: isReview, done };
    this.latest.set(name, turn);
    return done;
  }

  async drain(): Promise<void> {
    while (this.latest.size > 0) {
      await Promise.allSettled([...this.latest.values()].map(({ done }) => done));
    }
  }
}

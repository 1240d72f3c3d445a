import { setTimeout as sleep } from 'node:timers/promises';

/** Most quotas lift within a minute, so these reach past one in six requests. */
const PAUSE_SECONDS = [2, 5, 10, 20];
const LONGEST_PAUSE_SECONDS = 30;
/** An endpoint that keeps saying "now" is no longer taken at its word. */
const TRUSTED_REFUSALS = 5;

/**
 * One model's rate limit, shared by all its calls. They wait together, and one goes ahead to see
 * whether the limit has lifted, because refused requests may count against it too.
 */
export class RateLimit {
  private pausedUntil = 0;
  private refusals = 0;
  private scout: Promise<void> | null = null;

  get isReached(): boolean {
    return this.refusals > 0;
  }

  /** `requested` is the wait that the endpoint named, in milliseconds. */
  refuse(requested: number | null): void {
    const now = Date.now();
    // Requests that were already on their way say nothing new.
    const isNews = now >= this.pausedUntil;
    const own = (PAUSE_SECONDS[this.refusals] ?? LONGEST_PAUSE_SECONDS) * 1000;
    const least = this.refusals < TRUSTED_REFUSALS ? 0 : 1000;
    const pause = requested === null ? (isNews ? own : 0) : Math.max(requested, least);
    this.pausedUntil = Math.max(this.pausedUntil, now + pause);
    if (isNews) this.refusals += 1;
  }

  accept(): void {
    if (Date.now() >= this.pausedUntil) this.refusals = 0;
  }

  /**
   * Resolves when a request may go, to a function that must be called once it is refused or being
   * answered. Null where the pause lasts beyond `latest`.
   */
  async awaitTurn(latest: number, signal: AbortSignal): Promise<(() => void) | null> {
    while (this.isReached) {
      if (this.pausedUntil > latest) return null;
      const pause = this.pausedUntil - Date.now();
      if (pause > 0) await sleep(pause, undefined, { signal });
      else if (this.scout !== null) await this.scout;
      else return this.goAhead();
      signal.throwIfAborted();
    }
    return () => undefined;
  }

  private goAhead(): () => void {
    let finish = (): void => undefined;
    const scout = new Promise<void>((resolve) => (finish = resolve));
    this.scout = scout;
    return () => {
      if (this.scout === scout) this.scout = null;
      finish();
    };
  }
}

import { setTimeout as sleep } from 'node:timers/promises';

/** Runs `step` now and after each pause. The function that it returns ends that, and waits. */
export function repeat(
  seconds: number,
  step: () => Promise<void>,
  onError: (error: unknown) => void,
): () => Promise<void> {
  const ending = new AbortController();
  const { signal } = ending;
  async function loop(): Promise<void> {
    while (!signal.aborted) {
      await step().catch(onError);
      await sleep(seconds * 1000, undefined, { signal }).catch(() => undefined);
    }
  }
  const ended = loop();
  return () => {
    ending.abort();
    return ended;
  };
}

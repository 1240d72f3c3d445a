import { setTimeout as sleep } from 'node:timers/promises';

const PAUSE_MILLISECONDS = 5;

interface Waiting<Item, Result> {
  item: Item;
  resolve: (result: Result) => void;
  reject: (error: unknown) => void;
}

/**
 * A statement or a git process costs much the same for one item as for many, so items that come
 * close together are handled together. Items with the same key go in separate batches, in the
 * order they came.
 */
export function inBatches<Item, Result>(
  keyOf: (item: Item) => string,
  handle: (items: Item[]) => Promise<Result[]>,
  largestBatch: number,
): (item: Item) => Promise<Result> {
  const waiting = new Set<Waiting<Item, Result>>();
  let isBusy = false;

  function takeBatch(): Waiting<Item, Result>[] {
    const batch = new Map<string, Waiting<Item, Result>>();
    for (const each of waiting) {
      if (batch.size === largestBatch) break;
      if (batch.has(keyOf(each.item))) continue;
      batch.set(keyOf(each.item), each);
      waiting.delete(each);
    }
    return [...batch.values()];
  }

  async function drain(): Promise<void> {
    isBusy = true;
    while (waiting.size > 0) {
      const batch = takeBatch();
      try {
        const results = await handle(batch.map(({ item }) => item));
        results.forEach((result, index) => batch[index]?.resolve(result));
      } catch (error) {
        for (const { reject } of batch) reject(error);
      }
      await sleep(waiting.size === 0 ? PAUSE_MILLISECONDS : 0);
    }
    isBusy = false;
  }

  return (item) =>
    new Promise((resolve, reject) => {
      waiting.add({ item, resolve, reject });
      if (!isBusy) void drain();
    });
}

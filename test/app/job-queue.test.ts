import { setImmediate as settle } from 'node:timers/promises';
import { describe, expect, it } from '@jest/globals';
import { JobQueue } from '../../src/app/job-queue.js';

describe('the job queue', () => {
  it('folds a burst behind a running job into one more, while other jobs go on', async () => {
    const queue = new JobQueue();
    const ran: string[] = [];
    const record = (label: string) => async () => void ran.push(label);
    let finish = () => {};
    void queue.add('one', () => new Promise((resolve) => (finish = resolve)));
    await settle();
    for (const label of ['second', 'third', 'fourth']) void queue.add('one', record(label));
    await queue.add('two', record('other'));
    finish();
    await queue.drain();
    expect(ran).toEqual(['other', 'second']);
  });

  it('goes on after a job that throws', async () => {
    const queue = new JobQueue();
    let next: Promise<void> | undefined;
    let hasRun = false;
    const failing = queue.add('one', async () => {
      next = queue.add('one', async () => void (hasRun = true));
      throw new Error('Broken.');
    });
    await expect(failing).rejects.toThrow('Broken.');
    await next;
    expect(hasRun).toBe(true);
  });
});

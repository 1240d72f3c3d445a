import { expect, it, jest } from '@jest/globals';
import fc from 'fast-check';
import { Play, STEP } from './play.js';

/** For a longer search: CONCLAVE_TEST_SEEDS=200 npm run jest -- test/tasks/commands/properties */
const SEARCH = Number(process.env.CONCLAVE_TEST_SEEDS ?? 0);
/** The usual seed meets a late override, a dismissal and a push during a review. */
const SEEDS = SEARCH > 0 ? Array.from({ length: SEARCH }, (_, seed) => seed) : [3];
const STEPS = SEARCH > 0 ? 12 : 5;

jest.setTimeout(STEPS * 20_000);

it.each(SEEDS)('says nothing twice and passes no unread head, from seed %i', async (seed) => {
  const steps = fc.sample(STEP, { seed, numRuns: STEPS, unbiased: true });
  const play = await Play.start(seed % 2 === 0 ? 'app' : 'action');
  for (const [index, step] of steps.entries()) {
    await play.take(step);
    const wrongs = [...play.repeats(), ...play.falsePasses()];
    const story = wrongs.length > 0 ? steps.slice(0, index + 1) : [];
    expect({ wrongs, story }).toEqual({ wrongs: [], story: [] });
  }
  // A reviewer that never speaks or never passes would hold both promises.
  await play.settle();
  expect([...play.repeats(), ...play.falsePasses()]).toEqual([]);
  expect(play.scenario.gate()?.state).toBe('success');
});

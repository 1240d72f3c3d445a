import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { histories, Life } from './life.js';

const numRuns = Number(process.env.LIFE_RUNS ?? 5);
const seed = Number(process.env.LIFE_SEED ?? 1);

it(
  'the gate is red exactly while the pull request brings an undismissed blocker',
  async () => {
    const property = fc.asyncProperty(histories, async ({ steps, ...start }) => {
      const life = await Life.start(start);
      await life.play('open');
      expect(life.scenario.gate()?.state).toBe('failure');
      for (const [index, { event, defect, isMissed }] of steps.entries()) {
        life.isMissed = isMissed;
        await life.play(event, defect);
        const { state, title } = life.scenario.gate() ?? {};
        expect({ index, event, state, title }).toEqual({
          ...{ index, event },
          state: life.hasBlocker ? 'failure' : 'success',
          title: expect.stringMatching(/^(Not ready: \d P0|Ready: (no|\d P0 dismissed by)).*$/),
        });
      }
      expect(life.scenario.warnings).toEqual([]);
    });
    // Shrinking would play hundreds of histories, and the failure names its step.
    await fc.assert(property, { numRuns, seed, endOnFailure: true });
  },
  numRuns * 60_000,
);

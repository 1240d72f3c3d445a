import { expect, it } from '@jest/globals';
import fc from 'fast-check';
import { createBudget } from '../../src/model/budget.js';
import { extractJson } from '../../src/model/extract-json.js';

const RUNS = { seed: 20260101, numRuns: 300 };
const awkwardText = fc.string({ unit: fc.constantFrom(...'a1 ,:{}[]"\\\n', '```', '\n```') });
const item = fc.oneof(
  fc.record({
    title: awkwardText,
    lines: fc.array(fc.nat()),
    fix: fc.option(fc.record({ text: awkwardText })),
  }),
  awkwardText,
  fc.nat(),
);

it('finds whole JSON however it is wrapped', () => {
  const wrapping = fc.constantFrom(
    ['', ''],
    ['```json\n', '\n```'],
    ['See f() { [x] }: ', ' "Done'],
  );
  fc.assert(
    fc.property(fc.array(item), wrapping, fc.nat(2), (items, [before, after], indent) => {
      const text = before + JSON.stringify({ items }, null, indent) + after;
      expect(extractJson(text)).toMatchObject([{ json: { items }, isWhole: true }]);
    }),
    RUNS,
  );
});

it('salvages every item before a cut, and none that the cut went through', () => {
  fc.assert(
    fc.property(fc.array(item, { minLength: 1 }), fc.nat(), (items, position) => {
      const text = JSON.stringify({ items });
      const length = 2 + (position % (text.length - 2));
      const [found, ...others] = extractJson(text.slice(0, length));
      const kept = (found?.json as { items: unknown[] } | undefined)?.items ?? [];
      const endOf = (count: number) => JSON.stringify({ items: items.slice(0, count) }).length - 2;

      expect([found?.isWhole, others]).toEqual([false, []]);
      expect(kept).toEqual(items.slice(0, kept.length));
      if (kept.length < items.length) expect(endOf(kept.length + 1)).toBeGreaterThanOrEqual(length);
    }),
    RUNS,
  );
});

it('salvages nothing of a flat object', () => {
  expect(extractJson('{"verdict":"refuted","reason":"it is ch')).toMatchObject([
    { json: undefined, isWhole: false },
  ]);
});

it('never commits more than the budget, and refuses only what cannot fit', async () => {
  const calls = fc.array(fc.record({ wanted: fc.nat(100), percentUsed: fc.nat(100) }), {
    maxLength: 12,
  });
  await fc.assert(
    fc.asyncProperty(fc.scheduler(), fc.nat(400), calls, async (scheduler, limit, claims) => {
      const budget = createBudget(limit);
      let spent = 0;
      let inFlight = 0;
      const work = claims.map(async ({ wanted, percentUsed }, rank) => {
        const reservation = await budget.reserve({ least: wanted, most: wanted }, rank);
        if (reservation === null) return expect(spent + wanted).toBeGreaterThan(limit);
        inFlight += wanted;
        expect(spent + inFlight).toBeLessThanOrEqual(limit);
        await scheduler.schedule(Promise.resolve());
        const used = Math.floor((wanted * percentUsed) / 100);
        inFlight -= wanted;
        spent += used;
        reservation.settle(used);
      });
      await scheduler.waitFor(Promise.all(work));
    }),
    { ...RUNS, numRuns: 100 },
  );
});

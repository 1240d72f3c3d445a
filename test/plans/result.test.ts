import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parsePlan } from '../../src/plans/read/parse-plan.js';
import { isFinished, nextStep } from '../../src/plans/result/next-step.js';
import { wavesOf } from '../../src/plans/result/waves.js';
import { weakestSections } from '../../src/plans/result/weakest-sections.js';
import { SOUND_PLAN } from './checks-plan.js';

const read = (text: string) => parsePlan('docs/plans/export.md', text);
const unit = (number: number, file: string, needs: number[] = []) =>
  `## U${number}. Work\nFiles: \`${file}\`\nDepends on: ${needs.map((need) => `U${need}`).join(', ') || 'none'}\n`;

test('waves put independent units together, and survive a cycle', () => {
  const free = unit(1, 'a.ts') + unit(2, 'b.ts') + unit(3, 'a.ts') + unit(4, 'c.ts', [2]);
  expect(wavesOf(read(free))).toEqual([
    ['U1', 'U2'],
    ['U3', 'U4'],
  ]);
  const cycle = unit(1, 'a.ts', [3]) + unit(2, 'b.ts', [3]) + unit(3, 'c.ts', [2]);
  expect(wavesOf(read(cycle))).toEqual([['U2'], ['U3'], ['U1']]);
  expect(wavesOf(read('## Step 1\n## Step 2'))).toEqual([['Step 1'], ['Step 2']]);
});

test.each([
  ['## Step 1\nRequires: Node 20\n## Step 2', [['Step 1'], ['Step 2']]],
  ['|Unit|Depends on|\n|-|-|\n|U1|U2|\n|U2|-|\n## U1\n## U2', [['U2'], ['U1']]],
  ['## Step 1\nDepends on: none\n## Step 2\nDepends on: none', [['Step 1', 'Step 2']]],
  [
    '- [ ] T001 a\n- [ ] T002 [P] b\n- [ ] T003 [P] c\n## Next\n- [ ] T004 [P] d (depends on T001)',
    [['T001'], ['T002', 'T003'], ['T004']],
  ],
])('waves follow what %j says of order', (text, waves) => {
  expect(wavesOf(read(text))).toEqual(waves);
});

test('waves respect dependencies and shared files', () => {
  const work = fc.record({
    file: fc.constantFrom('a.ts', 'b.ts', 'c.ts'),
    needs: fc.array(fc.nat(7), { maxLength: 3 }),
  });
  const property = fc.property(fc.array(work, { minLength: 1, maxLength: 8 }), (drawn) => {
    const units = drawn.map(({ file, needs }, id) => ({
      id,
      file,
      needs: needs.filter((need) => need < id),
    }));
    const waves = wavesOf(
      read(
        units
          .map(({ id, file, needs }) => unit(id, file, needs))
          .reverse()
          .join(''),
      ),
    );
    const waveOf = (id: number) => waves.findIndex((wave) => wave.includes(`U${id}`));
    expect(waves.flat().sort()).toEqual(units.map(({ id }) => `U${id}`));
    expect(new Set(units.map(({ id, file }) => `${waveOf(id)} ${file}`)).size).toBe(units.length);
    for (const { id, needs } of units) {
      for (const need of needs) expect(waveOf(need)).toBeLessThan(waveOf(id));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test('the next step follows findings, size, source and red team', () => {
  const small = read(SOUND_PLAN);
  const large = [1, 2, 3, 4].map((number) => unit(number, 'a.ts')).join('');
  const alone = { hadRedTeam: false };
  expect(nextStep(small, [{ check: 'coherence', severity: 'P2' }], alone)).toBe('work');
  expect(nextStep(small, [{ check: 'coherence', severity: 'P1' }], alone)).toBe('deepen');
  expect(nextStep(small, [{ check: 'placeholder', severity: 'P2' }], alone)).toBe('deepen');
  expect(nextStep(read(large), [], alone)).toBe('deepen');
  expect(nextStep(read(large), [], { hadRedTeam: true })).toBe('work');
  expect(nextStep(read(`---\norigin: idea.md\n---\n${large}`), [], alone)).toBe('work');
});

test('sections with problems rank first, then those that weigh most', () => {
  const plan = read(SOUND_PLAN);
  const ranked = weakestSections(plan, [{ line: plan.lines.length, severity: 'P3' }]);
  expect(ranked.map(({ title }) => title)).toEqual(['Open Questions', 'Requirements']);
});

test.each([
  ['---\nStatus: Completed\n---', true],
  ['# Plan\n\n**Status:** archived', true],
  ['---\nstatus: not completed\n---', false],
  ['# Plan\n## U1. Work\nStatus: done', false],
])('%j is finished: %s', (text, expected) => {
  expect(isFinished(read(text))).toBe(expected);
});

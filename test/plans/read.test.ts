import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { EMPTY_TREE } from '../../src/git/tree.js';
import { checkPlan } from '../../src/plans/checks/check-plan.js';
import { MOST_PLAN_CHARACTERS, parsePlan } from '../../src/plans/read/parse-plan.js';
import { decodeText } from '../../src/support/decode-text.js';
import { readFrontMatter } from '../../src/support/front-matter.js';
import { SOUND_PLAN } from './checks-plan.js';

const read = (text: string) => parsePlan('docs/plans/export.md', text);

describe('reading a plan', () => {
  test('finds each part at its line', () => {
    const plan = read(SOUND_PLAN);
    expect(plan).toMatchObject({ title: 'Export', status: 'active' });
    expect(plan.requirements.map(({ id, line }) => [id, line])).toEqual([
      ['R1', 9],
      ['R2', 10],
    ]);
    expect(plan.units[1]).toMatchObject({
      id: 'U2',
      title: 'Route',
      dependencies: [{ id: 'U1' }],
      requirements: [{ id: 'R2' }],
      files: [
        { path: 'src/routes.ts', action: 'modify' },
        { path: 'src/csv.ts', action: 'modify' },
      ],
      verification: [{ text: 'The download opens.' }],
    });
    expect(plan.scopeLimits).toMatchObject([{ text: 'Spreadsheets.' }]);
    expect(plan.openQuestions).toMatchObject([{ state: 'deferred' }]);
  });

  test.each([
    ['- [x] **Unit 1: Parse**\n\n- [ ] **Unit 2: Print**', ['U1', 'U2']],
    ['**Step 1: Parse**\n\n**Step 2: Print**', ['Step 1', 'Step 2']],
    ['## Phase 1\n### Task 1.1: Parse\n### Task 1.2: Print', ['Task 1.1', 'Task 1.2']],
    ['- U1. **Parse**\n\n- U2. **Print**', ['U1', 'U2']],
    ['## Phase 1\n### Step 1\n## Phase 2\n### Step 1\n### Step 2', ['Phase 1', 'Phase 2']],
    ['|#|Task|Depends on|\n|-|-|-|\n|1|Parse||\n|2|Print|1|', ['Task 1', 'Task 2']],
    ['## 1. Phase 1: Parse\n## 🔧 Phase #2: Print', ['Phase 1', 'Phase 2']],
    ['__U-1 Parse__\n\n__U-2 Print__', ['U1', 'U2']],
    ['1. Step 1: Parse\n2. Step 2: Print\n   - Depends on: Step 1', ['Step 1', 'Step 2']],
    ['- Step 1: the user clicks\n- Step 2: the page opens', []],
    ['|Step|Seconds|\n|-|-|\n|1|20|', []],
    ['- [ ] T001 [P] Parse\n- [ ] T002 Print', ['T001', 'T002']],
    ['```\n\n## U1. Sample\n\n- a\n```\n<!--\n\n## U2. Hidden\n-->\n## U3. Real', ['U3']],
  ])('finds the units of %j', (text, ids) => {
    expect(read(text).units.map(({ id }) => id)).toEqual(ids);
  });

  test.each([
    ['Units 1–3 (U9 has the reason)', ['U1', 'U2', 'U3']],
    ['None (parallel with U1)', []],
    ['U1; pairs with U2', ['U1']],
  ])('reads the dependencies %j', (text, ids) => {
    const [unit] = read(`## U5. Ship\nDepends on: ${text}`).units;
    expect(unit?.dependencies.map(({ id }) => id)).toEqual(ids);
  });

  test.each([
    '\n_Prerequisites:_ 1',
    '\nRequires: `Task 1`',
    '\n- **Depends on** Task 1',
    ' (blocked by task 1)',
  ])('finds a dependency written as %j', (text) => {
    expect(read(`## Task 2: Ship${text}`).units[0]?.dependencies).toMatchObject([{ id: 'Task 1' }]);
  });

  test('takes a unit as done when all its boxes are ticked', () => {
    const { units } = read('## Task 1\n- [x] a\n## Task 2\n- [x] a\n- [ ] b');
    expect(units.map(({ isDone }) => isDone)).toEqual([true, false]);
  });

  test.each(['### Acceptance criteria', '**Acceptance Criteria:**', 'Acceptance criteria:'])(
    'finds the criteria of an issue under %j',
    (label) => {
      const { acceptanceCriteria } = read(
        `It fails.\n\n${label}\n- [ ] Saves\n- [x] Loads\n\n## Notes\n- Old`,
      );
      expect(acceptanceCriteria.map(({ text }) => text)).toEqual(['Saves', 'Loads']);
    },
  );

  test('is the same in any encoding, line end and letter case', () => {
    const saved = `\uFEFF${SOUND_PLAN.replaceAll('\n', '\r\n')}`;
    expect(read(saved)).toEqual(read(SOUND_PLAN));
    expect(read(decodeText(Buffer.from(saved, 'utf16le')))).toEqual(read(SOUND_PLAN));
    const parts = (text: string) => JSON.stringify({ ...read(text), frontMatter: 0 }).toLowerCase();
    expect(parts(SOUND_PLAN.toUpperCase())).toBe(parts(SOUND_PLAN));
  });

  test('keeps the fields of broken front matter', () => {
    expect(readFrontMatter('---\nTitle: fix: this\nstatus: done\n---\nText')).toEqual({
      fields: { title: 'fix: this', status: 'done' },
      lineCount: 4,
      body: 'Text',
    });
  });

  test('refuses a plan over the size limit', () => {
    expect(() => read('x'.repeat(MOST_PLAN_CHARACTERS + 1))).toThrow('300,000 characters');
    expect(() => read('x\n'.repeat(5001))).toThrow('5,000 lines');
  });

  test('never throws, and every quote stands at its line', async () => {
    const odd = ['```', '<!--', '> - TBD', '|a|b|', '|-|-|', '[a](#%)', 'Owner: TBD', '---'];
    const line = fc.oneof(
      fc.constantFrom(...SOUND_PLAN.split('\n'), ...odd),
      fc.constantFrom(...odd),
      fc.string(),
    );
    const property = fc.asyncProperty(
      fc.array(line, { size: 'medium', maxLength: 40 }),
      async (lines) => {
        const findings = await checkPlan(read(lines.join('\r\n')), {
          tree: EMPTY_TREE,
          today: '2026-01-01',
        });
        for (const { quote, line, check } of findings) {
          expect(quote).toBe(lines[line - 1]);
          if (check === 'placeholder') expect(quote).toContain('TBD');
        }
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 80 });
  });
});

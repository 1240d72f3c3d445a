import { expect, test } from '@jest/globals';
import { parseSettings } from '../../src/config/load-settings.js';
import { parsePlan } from '../../src/plans/read/parse-plan.js';
import { parseTodo } from '../../src/todos/todo.js';

const settingsIn = (text: string) =>
  parseSettings({ name: 'conclave.yml', text }, { personas: [], rules: [] });

const SETTINGS = 'version: 1\nbudget:\n  tokens: 3000000\nskip:\n  drafts: false\nignore: [dist]\n';
const PLAN = `---
status: active
---
# Cart

## Implementation Units

### Unit 1: Add the total

- **Files:** \`src/cart.ts\`

### Unit 2: Show it

- **Depends on:** Unit 1
`;
const TODO = '---\nstatus: ready\ndependencies: [2, 3]\n---\n\n# Mend the total\n';

test.each([
  ['3000000', '"3000000"'],
  ['3000000', '3_000_000'],
  ['3000000', '3,000,000'],
  ['3000000', '“3000000”'],
  ['version: 1', "version: '1'"],
  ['false', '"False"'],
  ['false', 'no'],
  ['dist', '“dist”'],
])('settings with %s typed as %s mean the same', (clean, typed) => {
  expect(settingsIn(SETTINGS.replace(clean, typed))).toEqual(settingsIn(SETTINGS));
});

test.each([
  ['no-break spaces', ' ', '\u00a0'],
  ['narrow no-break spaces', ' ', '\u202f'],
  ['ideographic spaces', ' ', '\u3000'],
  ['zero-width spaces', '\n', '\u200b\n\u200b'],
  ['terminal colours', '# ', '\u001b[1m# \u001b[0m'],
  ['non-breaking hyphens', '- ', '\u2011 '],
])('settings, plans and todos with %s are read as the clean files', (_, clean, pasted) => {
  const paste = (text: string) => text.trimEnd().replaceAll(clean, pasted);
  const planIn = (text: string) => ({ ...parsePlan('plan.md', text), text: '', lines: [] });
  const todoIn = (text: string) => parseTodo('todos', '001-pending-p1-total.md', text);
  expect(planIn(PLAN).units).toHaveLength(2);
  expect(planIn(paste(PLAN))).toEqual(planIn(PLAN));
  expect(todoIn(paste(TODO))).toEqual(todoIn(TODO));
  expect(settingsIn(paste(SETTINGS))).toEqual(settingsIn(SETTINGS));
});

test('a full-width colon ends the number of a unit', () => {
  const { units } = parsePlan('plan.md', PLAN.replace('Unit 2: ', 'Unit 2：'));
  expect(units.map(({ title }) => title)).toEqual(['Add the total', 'Show it']);
});

test('a path keeps the unusual spaces in its name', () => {
  expect(settingsIn('ignore:\n  - 資料\u3000旧\n').ignore).toEqual(['資料\u3000旧']);
});

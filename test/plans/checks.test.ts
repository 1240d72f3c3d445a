import { afterAll, expect, test } from '@jest/globals';
import { openHistory } from '../../src/git/file-history.js';
import { Git } from '../../src/git/git.js';
import { GitTree } from '../../src/git/tree.js';
import { checkPlan } from '../../src/plans/checks/check-plan.js';
import type { CheckContext } from '../../src/plans/checks/problem.js';
import { parsePlan } from '../../src/plans/read/parse-plan.js';
import {
  CLEAN_ENVIRONMENT,
  removeTemporaryFolders,
  TestRepository,
} from '../support/repository.js';
import { OTHER_STYLES, SOUND_PLAN } from './checks-plan.js';

const PATH = 'docs/plans/export.md';
const repository = new TestRepository({
  [PATH]: SOUND_PLAN,
  'src/routes.ts': 'a',
  'README.md': '# Use\n',
  '.gitignore': 'local/\n',
  '.gitmodules': '[submodule "core"]\n\tpath = vendor/core\n',
});
const git = new Git(repository.path, CLEAN_ENVIRONMENT);
const tree = new GitTree(git, repository.git('rev-parse', 'HEAD'));
const check = (text: string, context: Partial<CheckContext> = {}) =>
  checkPlan(parsePlan(PATH, text), { tree, today: '2026-06-01', ...context });
const adding = (text: string) => `${SOUND_PLAN}\n## Notes\n\n${text}\n`;
const edit = (from: string, to: string) => SOUND_PLAN.replace(from, to);
const manyFiles = Array.from({ length: 16 }, (_, index) => `\`src/${index}.ts\``).join(', ');

afterAll(removeTemporaryFolders);

test.each(
  Object.entries({
    'a sound plan': adding('See [use](../../README.md#use). Verified 2026-05-01.'),
    'an ignored file': edit('src/routes.ts', 'local/routes.ts'),
    'a file in a submodule': edit('src/routes.ts', 'vendor/core/routes.ts'),
    'talk of markers': adding('No [NEEDS CLARIFICATION] markers are left.'),
    'a numbered name': adding('**Story 2 tests**:\n\n- a\n- b\n- c'),
    'a list that code ends': adding('Two formats:\n- a\n- b\n\n```\nc\n```\n\n- d'),
    'a list that a field ends': adding('Two formats:\n- a\n- b\n**Tests:**\n- c'),
    'an unquoted anchor': adding('<a name=end></a>\n\nSee [the end](#end).'),
    'an unused definition': adding('[old]: #old'),
    'a deadline ahead': adding('Verified 2025-01-01, valid until 2027-01-01.'),
    'a step that verifies': edit('- **Verification:**', '- [ ] **Step 2: Verify it.**'),
    'paths from another folder': adding('## Files to modify\n\n- `lib/a.ts`'),
    ...OTHER_STYLES,
  }),
)('%s raises no alarm', async (_name, text) => {
  expect(await check(text)).toEqual([]);
});

test.each([
  ['broken-link', 'P2', 'gone.md', adding('See [this](gone.md).')],
  ['broken-link', 'P2', '#setup', adding('See [this](../../README.md#setup).')],
  ['unknown-id', 'P1', 'U7', edit('** U1', '** U1, U7')],
  ['unknown-id', 'P1', 'R9', edit('** R2', '** R2, R9')],
  ['unknown-id', 'P2', 'U4', adding('For the format, see U4.')],
  ['missing-file', 'P1', 'paths.ts', edit('routes.ts', 'paths.ts')],
  ['missing-file', 'P1', 'gone.ts', '## Step 1\n\n- Modify: `src/gone.ts`\n- Verify: run it'],
  ['missing-file', 'P1', 'gone.ts', '## Files\n\n|File|Action|\n|-|-|\n|`src/gone.ts`|Modify|'],
  ['missing-file', 'P1', 'Modify', edit('Create:', 'Modify:')],
  ['unknown-id', 'P2', 'Task 3', '## Task 1\n\nUse the key from Task 3.'],
  ['wrong-count', 'P2', 'three', 'We ship it in three phases.\n## Phase 1\n## Phase 2'],
  ['placeholder', 'P2', 'Describe', adding('[Describe the rollout here]')],
  ['open-question', 'P2', 'Who', `${SOUND_PLAN}\n|Question|Answer|\n|-|-|\n|Who?||\n|When?|May|`],
  ['stale-value', 'P2', '45s', adding('Keep the export timeout of 45s.')],
  ['wrong-count', 'P2', 'three', adding('There are three formats:\n\n- CSV\n- TSV')],
  ['dependency-cycle', 'P1', 'U2', edit('None', 'U2')],
  ['unserved-requirement', 'P2', 'R3', edit('- R2.', '- R3. It is logged.\n- R2.')],
  ['unverifiable-unit', 'P2', 'U2', edit('- **Verification:** The download opens.', '')],
  ['unverifiable-unit', 'P2', 'U1', 'The latest build fails.\n## U1\nFiles: `src/routes.ts`'],
  ['oversized-unit', 'P2', 'U1', edit('Create: ', `Create: ${manyFiles}, `)],
  ['placeholder', 'P2', 'TBD', adding('Owner:\u00a0TBD')],
  ['placeholder', 'P1', 'TBD', edit('30 seconds', 'TBD')],
  ['open-question', 'P2', 'Excel', edit(' Deferred to implementation.', '')],
  ['open-question', 'P1', 'Who', `${SOUND_PLAN}\n### Resolve before planning\n\n- Who pays?`],
  [
    'revision-history',
    'P2',
    'History',
    adding(`## Revision History\n${'- Reworded the units again.\n'.repeat(12)}`),
  ],
  ['expired-fact', 'P2', 'limit', adding('The limit was verified on 2026-01-02.')],
])('finds %s (%s) at %j', async (name, severity, quoted, text) => {
  expect(await check(text)).toMatchObject([
    { check: name, severity, quote: expect.stringContaining(quoted) },
  ]);
});

test('fixes a path that differs only in letter case', async () => {
  const text = edit('routes.ts', 'Routes.ts');
  const [finding] = await check(text);
  expect(text.replace(finding!.quote, finding!.fix!)).toBe(SOUND_PLAN);
});

test('fixes two such paths on one line together', async () => {
  const [finding] = await check('## U1\nFiles: modify `src/Routes.ts`, `readme.md`\nTests: a');
  expect(finding?.fix).toBe('Files: modify `src/routes.ts`, `README.md`');
});

test('dates many plans at once, and takes an uncommitted edit as the last', async () => {
  const own = new TestRepository({ 'a.md': 'a', 'b c.md': 'b', 'one.ts': '1', 'two.ts': '2' });
  own.commit({ 'one.ts': 'changed' });
  own.commit({ 'b c.md': 'edited' });
  const head = own.commit({ 'two.ts': null, 'last.md': 'c' });
  const onDisk = own.commit({ 'a.md': 'edited' });
  const ownGit = new Git(own.path, CLEAN_ENVIRONMENT);
  const history = await openHistory(ownGit, head);
  const paths = ['last.md', 'a.md', 'none.md', 'b c.md'];
  expect(await Promise.all(paths.map((path) => history!.sinceLastEdit(path)))).toMatchObject([
    { changed: new Set(), removed: new Set(), removedWithEdit: new Set(['two.ts']) },
    { changed: new Set(['one.ts', 'b c.md']), removed: new Set(['two.ts']) },
    null,
    { changed: new Set(), removed: new Set(['two.ts']), removedWithEdit: new Set() },
  ]);
  expect(await (await openHistory(ownGit, head, onDisk))!.sinceLastEdit('a.md')).toBeNull();
});

test('tells drift from a wrong path where there is history', async () => {
  const at = async (commit: string) => ({
    tree: new GitTree(git, commit),
    history: await openHistory(git, commit),
  });
  const changed = await at(repository.commit({ 'src/routes.ts': 'b' }));
  expect(await check(SOUND_PLAN, changed)).toMatchObject([{ check: 'drift', severity: 'P2' }]);
  const gone = await at(repository.commit({ 'src/routes.ts': null }));
  expect(await check(SOUND_PLAN, gone)).toMatchObject([{ check: 'drift', severity: 'P1' }]);
  expect(await check(SOUND_PLAN, { tree: gone.tree })).toMatchObject([{ check: 'missing-file' }]);
  expect(await check(edit('active', 'Completed'), gone)).toEqual([]);
});

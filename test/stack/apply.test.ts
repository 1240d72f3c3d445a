import { chmodSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { readChangedFiles } from '../../src/diff/read-change.js';
import { readCommitFiles } from '../../src/git/commit-history.js';
import { RepositoryCache } from '../../src/git/remote-repository.js';
import { buildStack } from '../../src/stack/build-stack.js';
import { conclave, conclaveJson } from '../support/command-line.js';
import { CLEAN_ENVIRONMENT, temporaryFolder } from '../support/repository.js';
import { changeOf, code, FEATURE, FEATURE_LAYERS, OWNERS, propose } from './scenes.js';

const APPLY = ['stack', 'main..change', '--apply'];

test('the top branch has the tree of the head, whatever is in it', async () => {
  const repository = changeOf({
    ...OWNERS,
    tool: 'a file\n',
    'notes/a': 'a\n',
    'run.sh': 'true\n',
    'old.txt': code('same', 9),
  });
  const at = (path: string) => join(repository.path, path);
  for (const path of ['tool', 'notes', 'old.txt']) rmSync(at(path), { recursive: true });
  repository.write({
    ...FEATURE,
    'tool/x': 'x\n',
    notes: 'now a file\n',
    'new.txt': code('same', 9),
  });
  repository.write({ 'logo.png': Buffer.from([0, 1, 2]), 'é "odd"\n.txt': 'odd\n' });
  chmodSync(at('run.sh'), 0o755);
  symlinkSync('run.sh', at('link'));
  repository.git('add', '--all');
  repository.git('update-index', '--add', '--cacheinfo', `160000,${'1'.repeat(40)},module`);
  const message = 'Cards\n\nCo-authored-by: second <second@example.com>';
  repository.git('commit', '--author', 'first <first@example.com>', '--message', message);

  const { report } = await conclaveJson(APPLY, { cwd: repository.path });
  const branches: string[] = report.stack.layers.map((layer: any) => layer.branch);
  const top = branches.at(-1);
  expect(repository.git('rev-parse', `${top}^{tree}`)).toBe(
    repository.git('rev-parse', 'change^{tree}'),
  );
  for (const [index, { files }] of report.stack.layers.entries()) {
    const changed = repository.git(
      'diff',
      '--name-only',
      '-z',
      branches[index - 1] ?? 'main',
      branches[index]!,
    );
    expect(changed.split('\0').slice(0, -1).sort()).toEqual(files);
  }
  expect(repository.git('log', '-1', '--format=%an %(trailers:key=Co-authored-by)', top!)).toBe(
    'first Co-authored-by: second <second@example.com>',
  );
  expect(report.commands[1]).toMatch(/^gh pr create --draft --base main --head change-part-1 /);
  expect(report.commands[2]).toContain('--base change-part-1 --head change-part-2');
});

test('uncommitted work reaches the real object store, and nothing else is touched', async () => {
  const repository = changeOf(OWNERS);
  repository.git('config', 'user.name', 'writer');
  repository.git('config', 'user.email', 'writer@example.com');
  repository.write(FEATURE);
  const state = () => [
    readFileSync(join(repository.path, '.git/index')),
    repository.git('rev-parse', 'HEAD'),
  ];
  const before = state();
  const first = await conclave(['stack', '--apply'], { cwd: repository.path });
  expect(first.stdout).toContain('Wrote 3 branches.');
  expect(state()).toEqual(before);
  expect(repository.git('fsck', '--strict')).toBe('');
  expect(repository.git('show', 'change-part-3:web/page.ts')).toBe(
    FEATURE['web/page.ts'].trimEnd(),
  );
  expect(repository.git('log', '-1', '--format=%an', 'change-part-3')).toBe('writer');

  const second = await conclave(['stack', '--apply'], { cwd: repository.path });
  expect(second.stdout).toContain('already in place');
});

test('its own branches are replaced, but none once somebody has amended one', async () => {
  const repository = changeOf(OWNERS, FEATURE);
  const apply = () => conclave(APPLY, { cwd: repository.path });
  await apply();
  repository.commit({ 'web/page.ts': `${FEATURE['web/page.ts']}// More.\n` });
  expect((await apply()).stdout).toContain('Wrote 1 branch.');
  expect(repository.git('diff', 'change', 'change-part-3')).toBe('');

  repository.switchTo('change-part-3').write({ 'mine.txt': 'mine\n' });
  repository.git('add', '--all');
  repository.git('commit', '--amend', '--no-edit');
  repository.switchTo('change').commit({ 'db/migrations/003_more.sql': 'SELECT 1;\n' });
  const before = repository.git('for-each-ref');
  const refused = await apply();
  expect([refused.code, refused.stderr]).toEqual([
    2,
    expect.stringMatching(/change-part-3 holds commits/),
  ]);
  expect(repository.git('for-each-ref')).toBe(before);
});

test('a shallow bare cache builds a stack, and refuses one that lacks a file', async () => {
  const repository = changeOf(OWNERS, FEATURE, {
    'api/orders.ts': `${FEATURE['api/orders.ts']}\n`,
  });
  const [base, middle, head] = repository
    .git('rev-parse', 'main', 'change^', 'change')
    .split('\n') as [string, string, string];
  const cache = new RepositoryCache(temporaryFolder(), CLEAN_ENVIRONMENT);
  const remote = await cache.open({
    url: `file://${repository.path}`,
    token: async () => undefined,
  });
  await remote.fetchCommits([base, head]);
  const commits = [
    { sha: middle, message: 'Cards', author: 'first <first@example.com>' },
    { sha: head, message: 'More' },
  ];
  expect(await readCommitFiles(remote.git, commits)).toBeNull();

  const stack = (await propose(repository)).stack!;
  const source = { base, head, commits, files: await readChangedFiles(remote.git, base, head) };
  const ids = await buildStack(remote.git, stack, source);
  expect(ids).toHaveLength(FEATURE_LAYERS.length);
  expect(await buildStack(remote.git, stack, source)).toEqual(ids);
  expect(await remote.git.text(['cat-file', 'commit', ids[0]!])).toMatch(
    /author first [^]*Co-authored-by: test /,
  );
  const short = { ...stack, layers: stack.layers.slice(1) };
  await expect(buildStack(remote.git, short, source)).rejects.toThrow(/do not add up/);
});

test('a diff file is split by the imports that it shows, and cannot be applied', async () => {
  const input = `${changeOf({}, FEATURE).git('diff', 'main', 'change')}\n`;
  const { report } = await conclaveJson(['stack', '--diff', '-'], { input });
  expect(report).toMatchObject({ version: 1, stack: { checked: 'imports-in-diff' } });
  expect(report.stack.layers.map((layer: any) => layer.files)).toEqual(FEATURE_LAYERS);
  expect((await conclave(['stack', '--diff', '-', '--apply'], { input })).code).toBe(2);
  expect((await conclave(['stack', '--diff', '-', '--prefix', 'a'], { input })).code).toBe(2);
});

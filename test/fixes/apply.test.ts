import { chmodSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { patchBytes } from '../../src/fixes/patch-bytes.js';
import { reviewWithPanel } from '../cli/with-panel.js';
import { panel } from '../support/panel-script.js';
import { temporaryFolder, TestRepository } from '../support/repository.js';
import { AVERAGE, averageFinding } from '../support/sample-change.js';
import { startScenario } from '../support/scenario.js';
import type { ScriptedRequest } from '../support/scripted-model.js';

const CODE = AVERAGE['src/average.js'];
const QUOTE = '  return total / values.length;';
const FIX = '  return total / (values.length || 1);';
const SECRET = `ghp_${'aB3dE6gH9jK2mN5pQ8sT1vW4yZ7cF0iL3oR6'}`;
const SETTINGS = { '.github/conclave.yml': 'allow_writes: true\n' };

const fixable = (file: string, fields = {}) =>
  averageFinding({ file, fix: FIX, route: 'auto', ...fields });
const judgment = (is_sound: boolean, repaired_fix: string | null = null) => ({
  json: { reason: 'So it reads.', is_sound, repaired_fix },
});

test.each<[string, (text: string) => Buffer]>([
  ['UTF-8 with a mark', (text) => Buffer.from(`\uFEFF${text}`)],
  ['Latin-1', (text) => Buffer.from(text, 'latin1')],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['big-endian UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
])('a patch keeps %s and mixed line ends', (_, encode) => {
  const patched = patchBytes(encode('one\r\ncafé\nend'), { line: 1, endLine: 1, fix: 'ü\ntwo' });
  expect(patched).toEqual(encode('ü\r\ntwo\r\ncafé\nend'));
});

test('a fix that the encoding cannot hold is refused', () => {
  expect(patchBytes(Buffer.from('é\nb\n', 'latin1'), { line: 2, endLine: 2, fix: '→' })).toBeNull();
});

test('/review fix opens one pull request with the patches that pass, on the real bytes', async () => {
  const real = `\uFEFF${CODE}const token = '${SECRET}';\n`.replaceAll('\n', '\r\n');
  const others = ['src/repaired.js', 'src/hopeless.js', 'src/asks.js', '.github/workflows/a.js'];
  const repository = new TestRepository(SETTINGS).switchTo('feature');
  repository.write({ 'src/average.js': real });
  chmodSync(join(repository.path, 'src/average.js'), 0o755);
  const head = repository.commit(Object.fromEntries(others.map((path) => [path, CODE])));
  const repair = '  return values.length === 0 ? 0 : total / values.length;';
  const asking = { route: 'confirm', title: 'Cents are lost', why: 'Round the mean first.' };
  let hopeless = 0;
  const opinions = {
    correctness: ['src/average.js', ...others].map((file) =>
      fixable(file, file === 'src/asks.js' ? asking : {}),
    ),
    patch_review({ text }: ScriptedRequest) {
      if (text.includes('## src/hopeless.js')) return judgment(false, `  return ${++hopeless};`);
      return judgment(!text.includes('## src/repaired.js') || text.includes(repair), repair);
    },
  };
  const scenario = await startScenario({ repository, opinions });
  const { github } = scenario;
  github.app.permissions.contents = 'write';
  await scenario.command('/review fix');
  expect(scenario.replies.at(-1)).toContain('no review on record');
  const { report } = await scenario.review();

  github.intercept('pulls.create', { status: 502, afterStoring: true });
  await scenario.command('/review fix');
  const blob = (path: string) => repository.git('show', `conclave/fix-1:${path}`);
  expect(github.pullRequests[1]).toMatchObject({ head: 'conclave/fix-1', base: 'feature' });
  expect(repository.git('diff', '--name-only', head, 'conclave/fix-1')).toBe(
    'src/average.js\nsrc/repaired.js',
  );
  expect(blob('src/average.js')).toBe(real.replace(QUOTE, FIX).trimEnd());
  expect(repository.git('ls-tree', 'conclave/fix-1', 'src/average.js')).toMatch(/^100755/);
  expect(blob('src/repaired.js')).toContain(repair);
  expect(hopeless).toBe(3);
  expect(scenario.replies.at(-1)).toMatch(/did not pass its review/);
  expect(scenario.replies.at(-1)).toMatch(/never edits workflows/);
  expect(scenario.model.requests.filter(({ text }) => text.includes(SECRET))).toEqual([]);

  const { id } = report!.findings.find(({ file }) => file === 'src/asks.js')!;
  await scenario.command(`/review fix ${id}`);
  expect(repository.git('diff', '--name-only', head, 'conclave/fix-1')).toBe('src/asks.js');
  expect(github.pullRequests).toHaveLength(2);
  expect(github.pullRequests[1]!.body).toContain(id);
  expect(scenario.pullRequest.headSha).toBe(head);
});

test('--fix edits the working tree, but no file that changed or became a link', async () => {
  const paths = ['src/average.js', 'src/edited.js', 'src/linked.js'];
  const repository = new TestRepository({ 'README.md': 'Start\n' });
  repository.switchTo('feature').commit(Object.fromEntries(paths.map((path) => [path, CODE])));
  const outside = join(temporaryFolder(), 'outside.js');
  writeFileSync(outside, CODE);
  const script = panel({
    correctness: paths.map((path) => fixable(path)),
    patch_review() {
      repository.write({ 'src/edited.js': `// Meanwhile\n${CODE}` });
      rmSync(join(repository.path, 'src/linked.js'));
      symlinkSync(outside, join(repository.path, 'src/linked.js'));
      return judgment(true);
    },
  });

  const { stderr } = await reviewWithPanel(repository, ['--fix'], script);

  expect(paths.map((path) => readFileSync(join(repository.path, path), 'utf8'))).toEqual([
    CODE.replace(QUOTE, FIX),
    `// Meanwhile\n${CODE}`,
    CODE,
  ]);
  expect(stderr).toMatch(/Left out \w+ src\/edited.js:3 The file differs/);
  expect(stderr).toMatch(/Left out \w+ src\/linked.js:3 The file is a link/);
  expect(repository.git('diff', '--cached', '--name-only')).toBe('');
});

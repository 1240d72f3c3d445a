import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { conclave, type RunOptions } from '../support/product.js';
import { temporaryFolder, TestRepository } from '../support/repository.js';
import { reviewWithPanel } from './with-panel.js';

const ESCAPE = '\u001b';
const CONFLICT = '--- a/a.js\n+++ b/a.js\n@@ -7 +7,2 @@\n a\n+<<<<<<< HEAD\n';

const review = (flags: string[], options?: RunOptions) =>
  conclave(['review', '--diff', '-', ...flags], { input: CONFLICT, ...options });

test('with no model the first line says so, and a pipe gets no colour', async () => {
  const { code, stdout, stderr } = await review([]);
  expect([code, stderr]).toEqual([1, '']);
  expect(stdout.split('\n')[0]).toMatch(/rules only/i);
  expect(stdout).toContain('a.js:8');
  expect(stdout).not.toContain(ESCAPE);
});

test('--fail-on moves the gate, and FORCE_COLOR colours a pipe', async () => {
  const { code, stdout } = await review(['--fail-on', 'never'], {
    environment: { FORCE_COLOR: '1' },
  });
  expect(code).toBe(0);
  expect(stdout).toContain('Unresolved merge conflict');
  expect(stdout).toContain(ESCAPE);
});

test('--output takes the result off standard output, unless it is a dash', async () => {
  const path = join(temporaryFolder(), 'report.sarif');
  expect(await review(['--format', 'sarif', '--output', path])).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(/^Rules only/),
  });
  expect(JSON.parse(readFileSync(path, 'utf8')).runs[0].results).toHaveLength(1);
  const { stdout } = await review(['--format', 'markdown', '--output', '-']);
  expect(stdout).toMatch(/^#+ [^]*Unresolved merge conflict/m);
});

test('the report of an earlier run does not take the place of the last commit', async () => {
  const repository = new TestRepository({ 'src/a.js': '<<<<<<< HEAD\n' });
  repository.git('checkout', '--quiet', 'main');
  const run = () =>
    conclave(['review', '--output', 'report.txt'], { cwd: join(repository.path, 'src') });
  expect([(await run()).code, (await run()).code]).toEqual([1, 1]);
});

test('progress goes to standard error as plain lines, and a rejected key is incomplete', async () => {
  const repository = new TestRepository({ 'a.js': 'run();\n' });
  const flags = ['--only', 'correctness'];
  const { code, report, stderr } = await reviewWithPanel(repository, flags, () => ({
    status: 401,
  }));
  expect([code, report.status, stderr]).toEqual([3, 'failed', 'Asking correctness (1 call)\n']);
});

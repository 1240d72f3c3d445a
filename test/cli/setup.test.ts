import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { FakeGitHub } from '../support/github/fake-github.js';
import { modelFinding, panel } from '../support/panel-script.js';
import { conclave, PROJECT, runNode } from '../support/product.js';
import { temporaryFolder, TestRepository } from '../support/repository.js';
import { startScriptedModel } from '../support/scripted-model.js';

test('init writes a workflow and valid settings, and overwrites nothing', async () => {
  const repository = new TestRepository({ 'src/a.js': 'one();\n' });
  const cwd = join(repository.path, 'src');
  const workflow = () =>
    readFileSync(join(repository.path, '.github/workflows/conclave.yml'), 'utf8');
  const mistyped = await conclave(['init', '--model', 'opnai:gpt-5'], { cwd });
  expect(mistyped).toMatchObject({ code: 2, stderr: expect.stringContaining('"openai"') });
  await conclave(['init', '--model', 'openai:gpt-5', '--action', 'example/conclave@v1'], { cwd });
  expect(workflow()).toMatch(/uses: example\/conclave@v1\s+with:\s+model: openai:gpt-5\n/);
  expect((await conclave(['doctor'], { cwd })).stdout).toMatch(
    /ok +settings +\.github\/conclave\.yml is valid/,
  );

  const first = workflow();
  repository.write({ '.github/conclave.yml': null, '.github/Conclave.yaml': 'version: 1\n' });
  const again = await conclave(['init'], { cwd });
  expect(again.stdout).toContain('Kept .github/Conclave.yaml');
  expect(workflow()).toBe(first);
  expect(existsSync(join(repository.path, '.github/conclave.yml'))).toBe(false);
});

test('doctor checks each part, and says how to mend the broken ones', async () => {
  const repository = new TestRepository({ 'a.js': 'one();\n' });
  const github = await FakeGitHub.start({ repository });
  repository.git('remote', 'add', 'origin', github.cloneUrl);
  const model = await startScriptedModel(({ headers }) =>
    headers.authorization?.includes('wrong') ? { status: 401 } : { json: { ok: true } },
  );
  const environment = {
    ...model.environment,
    GITHUB_API_URL: github.apiUrl,
    GITHUB_TOKEN: github.actionsToken,
  };
  const well = await conclave(['doctor'], { cwd: repository.path, environment });
  repository.write({ '.github/conclave.yml': 'gate:\n  fail_in: P1\n' });
  const wrong = { CONCLAVE_API_KEY: 'wrong-key-1', GITHUB_TOKEN: 'wrong-token' };
  const ill = await conclave(['doctor'], {
    cwd: repository.path,
    environment: { ...environment, ...wrong },
  });
  await Promise.all([github.close(), model.close()]);

  expect(well.stdout.match(/^\w+/gm)).toEqual(['ok', 'ok', 'ok', 'ok']);
  expect([well.code, ill.code]).toEqual([0, 2]);
  expect(ill.stdout).toMatch(/broken +settings +.*:2: .*"fail_on"/);
  expect(ill.stdout).toMatch(/broken +model .*CONCLAVE_API_KEY/);
  expect(ill.stdout).toMatch(/broken +GitHub .*GITHUB_TOKEN/);
  expect(ill.stdout).not.toContain('wrong-key-1');
});

/** The packed files with none of their dependencies, which is all that a version tag has too. */
function unpack() {
  const folder = temporaryFolder();
  const run = (program: string, ...words: string[]) =>
    execFileSync(program, words, { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
  const files = JSON.parse(readFileSync(join(PROJECT, 'package.json'), 'utf8')).files;
  mkdirSync(join(folder, 'package'));
  run('cp', '-R', ...['package.json', ...files].map((name) => join(PROJECT, name)), 'package');
  mkdirSync(join(folder, 'node_modules'));
  renameSync(join(folder, 'package'), join(folder, 'node_modules/conclave-review'));
  return folder;
}

test('the package reviews through its typed API, with personas and grammars of its own', async () => {
  const folder = unpack();
  const repository = new TestRepository({
    'mean.py': 'def mean(rows):\n    return 0\n',
    'report.py': 'from mean import mean\n\ndef report(rows):\n    print("average", mean(rows))\n',
  });
  repository.commit({ 'mean.py': 'def mean(rows):\n    return sum(rows) / len(rows)\n' });
  const finding = modelFinding({ file: 'mean.py', quote: 'return sum(rows) / len(rows)' });
  const model = await startScriptedModel(panel({ correctness: [finding] }));
  const program = `import { review, toMarkdown, UsageError } from 'conclave-review';
    const directory = ${JSON.stringify(repository.path)};
    const report = await review({ directory, failOn: 'P1' });
    const error = await review({ directory, range: 'nowhere..HEAD' }).catch((thrown) => thrown);
    console.log(report.verdict, error instanceof UsageError, toMarkdown(report));`;
  writeFileSync(join(folder, 'use.mjs'), program);
  const { stdout, stderr } = await runNode(['use.mjs'], {
    cwd: folder,
    environment: model.environment,
  });
  await model.close();
  expect(stderr + stdout).toMatch(/^not-ready true [^]*Division by zero/);
  expect(model.requests[0].text).toContain('print("average", mean(rows))');

  const typed = `import { review, type Severity } from 'conclave-review';
    export const worst: Severity | undefined = (await review()).findings[0]?.severity;
    // @ts-expect-error
    await review({ failOn: 'P9' });`;
  writeFileSync(join(folder, 'use.mts'), typed);
  const compiler = join(PROJECT, 'node_modules/typescript/bin/tsc');
  const flags = ['--noEmit', '--strict', '--module', 'nodenext', '--skipDefaultLibCheck'];
  expect(await runNode([compiler, ...flags, 'use.mts'], { cwd: folder })).toMatchObject({
    code: 0,
    stdout: '',
  });
});

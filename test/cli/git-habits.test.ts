import { readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { beforeAll, describe, expect, it } from '@jest/globals';
import { conclave, conclaveJson } from '../support/command-line.js';
import { temporaryFolder, TestRepository } from '../support/repository.js';
import { AVERAGE, averageFinding } from '../support/sample-change.js';
import { startScenario } from '../support/scenario.js';

const MOVED = 'export const moved = "the same in both places";\n';
const ALL = ['lib/a b.js', 'lib/util.js', 'new/moved.js', 'web/app.js'];
let repository: TestRepository;

beforeAll(() => {
  repository = new TestRepository({
    'lib/util.js': 'export const one = 1;\nexport const two = 2;\n',
    'main.js': "import { two } from './lib/util.js';\nconsole.log(two);\n",
    'old/moved.js': MOVED,
  });
  repository.switchTo('feature').commit({
    'lib/util.js': 'export const one = 1;\n',
    'lib/a b.js': 'export const three = 3;\n',
    'web/app.js': 'debugger;\n',
    'old/moved.js': null,
    'new/moved.js': MOVED,
  });
});

const inFolder = (folder = '') => ({ cwd: join(repository.path, folder) });
const covered = ({ files }: any) =>
  files.filter((file: any) => !file.reason.startsWith('outside')).map((file: any) => file.path);

describe('paths after --', () => {
  it.each([
    ['', ['--', 'lib'], ['lib/a b.js', 'lib/util.js']],
    ['', ['main..feature', '--', 'web/', 'lib/a b.js'], ['lib/a b.js', 'web/app.js']],
    ['', ['--', '*.js', ':!lib', ':!absent'], ['new/moved.js', 'web/app.js']],
    ['', ['--', ':(icase)OLD'], ['new/moved.js']],
    ['lib', ['--', 'util.js', '../web'], ['lib/util.js', 'web/app.js']],
    ['lib', ['--', ':/web'], ['web/app.js']],
    ['web', ['--', '.'], ['web/app.js']],
    ['', ['--'], ALL],
    ['', ['--', 'main..feature'], ALL],
  ])('in "%s", %j covers %j', async (folder, operands, paths) => {
    const { stdout } = await conclave(
      ['review', '--format', 'json', ...operands],
      inFolder(folder),
    );
    expect(covered(JSON.parse(stdout))).toEqual(paths);
  });

  it('lets rules see the whole repository, and speak only of those paths', async () => {
    const { stdout } = await conclave(['review', '--format', 'json', '--', 'lib'], inFolder());
    const { findings, paths } = JSON.parse(stdout);
    expect(findings).toMatchObject([{ reviewers: ['broken-import'] }]);
    expect(paths).toEqual(['lib']);
  });

  it.each([
    ...['text', 'markdown', 'sarif', 'html'].map((format) => ['review', format]),
    ...['text', 'markdown'].map((format) => ['triage', format]),
  ])('are named by %s as %s', async (command, format) => {
    const { stdout } = await conclave([command!, '--format', format!, '--', '.'], inFolder('web'));
    expect(stdout).toMatch(/covers only the changes to `?web`?\./);
  });

  it.each([
    ['', ['--', 'lib', 'main.js'], /does not touch "main\.js"\./],
    ['lib', ['--', 'util.js', 'web'], /does not touch "web".*current folder/],
    ['', ['--', 'lib', ':!lib'], /does not touch/],
    ['', ['--', '../elsewhere'], /outside repository/],
    ['', ['--', ''], /empty string/],
    ['', ['main..feature', 'lib'], /put paths after "--"/],
    ['', ['lib'], /conclave review -- lib/],
    ['', ['--pr', 'example/project#1', '--post', '--', 'lib'], /--post cannot go with paths/],
  ])('in "%s", %j is wrong usage', async (folder, operands, message) => {
    const { code, stderr } = await conclave(['review', ...operands], inFolder(folder));
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  it('work on a diff outside any repository', async () => {
    const input = `${repository.git('diff', 'main', 'feature')}\n`;
    const commandLine = ['review', '--diff', '-', '--format', 'json', '--', 'web'];
    expect(covered(JSON.parse((await conclave(commandLine, { input })).stdout))).toEqual([
      'web/app.js',
    ]);
  });

  it("work on the index, and leave the one of a hook's environment alone", async () => {
    const staged = new TestRepository({ thing: 'a file\n' });
    staged.git('rm', '-q', 'thing');
    staged.write({ 'thing/inner.js': 'debugger;\n', 'other.js': 'debugger;\n' });
    staged.git('add', '--all');
    const index = join(staged.path, '.git/index');
    const before = readFileSync(index);
    const { stdout } = await conclave(['review', '--staged', '--format', 'json', '--', 'thing'], {
      cwd: staged.path,
      environment: { GIT_INDEX_FILE: index },
    });
    expect(covered(JSON.parse(stdout))).toEqual(['thing', 'thing/inner.js']);
    expect(readFileSync(index)).toEqual(before);
  });

  it('keep the panel to those paths of a pull request', async () => {
    const { github, model } = await startScenario({
      change: { ...AVERAGE, 'web/sum.js': 'export const sum = (a, b) => a + b;\n' },
      opinions: { correctness: [averageFinding()] },
    });
    const environment = {
      ...model.environment,
      GITHUB_API_URL: github.apiUrl,
      GITHUB_TOKEN: github.actionsToken,
    };
    const commandLine = ['review', '--pr', 'example/project#1', '--format', 'json', '--', 'web'];
    const report = JSON.parse((await conclave(commandLine, { environment })).stdout);
    expect(report).toMatchObject({ findings: [], removed: [{ stage: 'outside' }] });
    const sent = JSON.stringify(model.requests);
    expect(sent).toContain('export const sum');
    expect(sent).not.toContain(averageFinding().quote);
  });
});

describe('-C', () => {
  it('can be repeated, and every typed path follows it', async () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, 'change.diff'), `${repository.git('diff', 'main', 'feature')}\n`);
    writeFileSync(join(folder, 'mine.yml'), 'depth: quick');
    const places = ['-C', dirname(folder), '-C', '', '-C', basename(folder)];
    const files = ['--diff', 'change.diff', '--config', 'mine.yml', '--output', 'out.json'];
    await conclave([...places, 'review', ...files]);
    const report = JSON.parse(readFileSync(join(folder, 'out.json'), 'utf8'));
    expect([covered(report), report.settings.files]).toEqual([ALL, ['mine.yml']]);
  });

  it('refuses what is no folder', async () => {
    const { code, stderr } = await conclave(['-C', 'main.js', 'review'], inFolder());
    expect([code, stderr]).toEqual([2, expect.stringMatching(/main\.js.*no folder/)]);
  });
});

describe('--model', () => {
  it('takes the place of the variable', async () => {
    const { model, repository } = await startScenario();
    const { CONCLAVE_MODEL: name } = model.environment;
    const run = (flag: string, variable: string) =>
      conclaveJson(['review', '--model', flag], {
        cwd: repository.path,
        environment: { ...model.environment, CONCLAVE_MODEL: variable },
      });
    expect((await run('none', name)).report.mode).toBe('rules-only');
    expect((await run(name, 'none')).report.mode).toBe('panel');
  });

  it.each([
    'review',
    'triage',
    'stack',
    'plans',
    'todos create',
    'learn',
    'doctor',
    'mcp',
    'serve',
  ])('is checked by %s', async (command) => {
    const { code, stderr } = await conclave([...command.split(' '), '--model', '']);
    expect([code, stderr]).toEqual([2, expect.stringContaining('--model does not have the form')]);
  });
});

it.each([
  [['review'], 'a.JSON', /^\{\n {2}"version": 1/],
  [['review'], 'a.sarif.json', /sarif-2\.1\.0/],
  [['review'], 'a.Md', /^#+ /],
  [['review'], 'a.htm', /^<!doctype/],
  [['review'], 'a.log', /^Conclave rules only/],
  [['review', '--format', 'text'], 'a.json', /^Conclave rules only/],
  [['triage'], 'a.html', /^Conclave triage/],
  [['stack'], 'a.json', /^\{/],
  [['plans'], 'a.html', /^<!doctype/],
])('%j writes %s in the format that is meant', async (commandLine, name, start) => {
  const output = join(temporaryFolder(), name);
  await conclave([...commandLine, '--output', output], inFolder());
  expect(readFileSync(output, 'utf8')).toMatch(start);
});

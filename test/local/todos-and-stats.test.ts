import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { modelFinding, panel } from '../support/panel-script.js';
import { conclave, conclaveJson } from '../support/command-line.js';
import { temporaryFolder, TestRepository } from '../support/repository.js';
import { sampleFinding, sampleReport } from '../support/sample-report.js';
import { startScriptedModel } from '../support/scripted-model.js';

const todosIn = (repository: TestRepository, folder = 'todos') =>
  readdirSync(join(repository.path, folder)).filter((name) => name.endsWith('.md'));

test('findings become todos once, edits are kept, and no id is reused', async () => {
  const repository = new TestRepository({
    '.context/compound-engineering/todos/007-ready-p2-older.md': '# Older\n',
  });
  const run = (...words: string[]) => conclave(['todos', ...words], { cwd: repository.path });
  const create = (...findings: unknown[]) => {
    repository.write({ 'report.json': JSON.stringify(sampleReport({ findings } as any)) });
    return run('create', '--from', 'report.json');
  };
  const leak = sampleFinding({ severity: 'P0', title: 'Token leaks into the log' });
  const slow = sampleFinding({ severity: 'P3', title: 'Slow loop', file: 'b.ts' });
  await create(leak, slow);
  expect(todosIn(repository)).toEqual([
    '008-pending-p1-token-leaks-into-the-log.md',
    '009-pending-p3-slow-loop.md',
  ]);
  const written = readFileSync(join(repository.path, 'todos', todosIn(repository)[0]), 'utf8');
  expect(written).toMatch(
    /^---\nstatus: pending\npriority: p1\nissue_id: "008"\ntags: .*\ndependencies: \[\]\n/,
  );
  expect(written.match(/^## .*/gm)).toHaveLength(6);

  const asSaved = (text: string) =>
    Buffer.from(`\uFEFF${text}My note.\n`.replaceAll('\n', '\r\n'), 'utf16le');
  repository.write({
    [`todos/${todosIn(repository)[0]}`]: asSaved(written),
    'todos/009-pending-p3-slow-loop.md': null,
  });
  await run('ready', '8');
  await create(
    { ...leak, line: 90, endLine: 90, title: 'The log shows the token' },
    { ...slow, file: 'c.ts' },
    { ...leak, file: 'todos/008-ready-p1-token-leaks-into-the-log.md' },
  );
  expect(todosIn(repository)).toEqual([
    '008-ready-p1-token-leaks-into-the-log.md',
    '010-pending-p3-slow-loop.md',
  ]);
  expect(readFileSync(join(repository.path, 'todos', todosIn(repository)[0]))).toEqual(
    asSaved(written.replace('status: pending', 'status: ready')),
  );
  expect((await run('creat')).stderr).toContain('Did you mean "create"?');
  expect(await run('complete', '99')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('no todo 99'),
  });
});

test('a todo that was only renamed is complete, and a title reads as it was written', async () => {
  const title = '$user is lost in List<T> by `\\.` and @Inject';
  const repository = new TestRepository({
    'todos/001-complete-p2-renamed.md': '---\nstatus: pending\n---\n',
    'todos/002-pending-p2-edited.md': '---\nstatus: complete\n---\n',
    'report.json': JSON.stringify(sampleReport({ findings: [sampleFinding({ title })] })),
  });
  const options = { cwd: repository.path };
  await conclave(['todos', 'create', '--from', 'report.json'], options);
  expect((await conclaveJson(['todos'], options)).report.todos).toMatchObject([{ title }]);
});

test('a plan’s units become todos that wait for one another', async () => {
  const plan =
    '# Export\n\n## Units\n\n### Unit 1: Add the table\n\n**Verification:** it migrates\n\n### Unit 2: Fill it\n\n**Dependencies:** Unit 1\n';
  const repository = new TestRepository({
    'plan.md': plan,
    '.github/conclave.yml': 'todos: { folder: work }',
  });
  const options = { cwd: repository.path };
  const blockers = async () =>
    (await conclaveJson(['todos', 'list'], options)).report.todos.map(
      (todo: any) => todo.blockedBy,
    );
  await conclave(['todos', 'create', '--plan', 'plan.md'], options);
  expect(await blockers()).toEqual([[], ['001']]);
  await conclave(['todos', 'complete', '001'], options);
  await conclave(['todos', 'create', '--plan', 'plan.md'], options);
  expect(todosIn(repository, 'work')).toEqual([
    '001-complete-p2-add-the-table.md',
    '002-pending-p2-fill-it.md',
  ]);
  expect(await blockers()).toEqual([[]]);
});

test('stats are kept outside the working tree unless turned off, with money only on request', async () => {
  const repository = new TestRepository({ 'a.js': 'one();\n' });
  repository.commit({ 'a.js': 'mean = sum / count;\n' });
  const findings = ['mean = sum / count;', 'invented();'].map((quote) =>
    modelFinding({ file: 'a.js', quote }),
  );
  const model = await startScriptedModel(panel({ correctness: findings }));
  const environment = { ...model.environment, XDG_STATE_HOME: temporaryFolder() };
  const options = { cwd: repository.path, environment };
  const { report, stdout } = await conclaveJson(['review'], options);
  await conclave(['review'], {
    ...options,
    environment: { ...environment, CONCLAVE_STATS: 'off' },
  });
  await model.close();
  expect(repository.git('status', '--porcelain')).toBe('');
  expect(report.usage.calls).toMatchObject([
    { persona: 'correctness', complexity: 'analytical', output: 'findings', outcome: 'answered' },
    { persona: 'verifier', complexity: 'judgment', output: 'verdict' },
  ]);

  const kept = (await conclaveJson(['stats'], options)).report;
  const correctness = (stats: any) =>
    stats.personas.find((row: any) => row.persona === 'correctness');
  expect(kept.runs).toBe(1);
  expect(correctness(kept)).toMatchObject({ calls: 1, reported: 2, survived: 1, money: null });
  repository.write({ 'saved.json': stdout });
  const priced = (
    await conclaveJson(['stats', 'saved.json', '--price', 'scripted=1000000, 0, 0'], options)
  ).report;
  expect(correctness(priced).money).toBe(report.usage.calls[0].freshInputTokens);
  expect((await conclave(['stats', '--price', 'other=1,1,1'], options)).stderr).toContain(
    'No price was given for openai-compatible:scripted.',
  );
});

import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from '@jest/globals';
import { SecretMasker } from '../../src/code/secret-masker.js';
import type { Change } from '../../src/diff/change.js';
import { maskChange } from '../../src/diff/mask-change.js';
import { readChange } from '../../src/diff/read-change.js';
import { Git } from '../../src/git/git.js';
import { fetchFileHistory, MOST_EDITS, traceLines } from '../../src/git/line-history.js';
import { RepositoryCache } from '../../src/git/remote-repository.js';
import { repositoryTools } from '../../src/lookup/tools.js';
import { githubToken } from '../rules/fake-secrets.js';
import { panel } from '../support/panel-script.js';
import { conclaveJson } from '../support/product.js';
import { CLEAN_ENVIRONMENT, temporaryFolder, TestRepository } from '../support/repository.js';
import { lines } from '../support/review.js';
import { startScriptedModel } from '../support/scripted-model.js';
import { steps } from './scenes.js';

const TOKEN = githubToken('history');
const GUARD = '  if (!lock()) return;';
const pay = (...middle: string[]) => lines('function pay() {', ...middle, ...steps(3, 30), '}');
let repository: TestRepository;
let [base, head] = ['', ''];

beforeAll(() => {
  repository = new TestRepository({ 'old.js': pay(), 'gone.js': `login('${TOKEN}');\n` });
  repository.commit({ 'old.js': pay(GUARD) }, `Stop double charges\n\nSeen with ${TOKEN}.`);
  base = repository.commit({ 'other.js': 'other();\n' });
  head = repository.commit({
    'old.js': null,
    'gone.js': null,
    'pay.js': `// one\n// two\n${pay()}`,
    'big.js': lines(...steps(1, 2000)),
  });
  repository.commit({ 'pay.js': 'later();\n' }, 'Written after the review');
  repository.git('config', 'blame.ignoreRevsFile', 'not-there');
  repository.git('config', 'uploadpack.allowFilter', 'true');
  repository.git('config', 'uploadpack.allowAnySHA1InWant', 'true');
});

async function toolsIn(git = new Git(repository.path, CLEAN_ENVIRONMENT), more?: Partial<Change>) {
  const labels = { subject: 'pay', base, head };
  const plain = await readChange({ git, base, head, settings: base, labels, commits: [] });
  const masker = new SecretMasker();
  const change = await maskChange({ ...plain, ...more }, masker);
  const tools = repositoryTools(change.headTree, { change, masker });
  return (name: string, input: unknown) => tools.find((tool) => tool.name === name)!.run(input);
}

test('the base is read under either name of a file, masked', async () => {
  const use = await toolsIn();
  for (const path of ['old.js', 'pay.js'])
    expect(await use('read_file', { path, base: true })).toContain(`2 ${GUARD}`);
  expect(await use('read_file', { path: 'gone.js', base: true })).toContain('[masked-secret]');
  expect(await use('read_file', { path: 'big.js', base: true })).toContain('adds that file');
  expect(await use('read_file', { path: 'pay.js', base: null })).not.toContain(GUARD);
});

test('the diff of any file can be read, in parts if it is long', async () => {
  const use = await toolsIn();
  expect(await use('read_diff', { path: 'pay.js' })).toContain(`-${GUARD}`);
  expect(await use('read_diff', { path: 'gone.js' })).toContain("-login('[masked-secret]');");
  expect(await use('read_diff', { path: 'other.js' })).toMatch(/does not touch.*pay\.js/);
  const start = await use('read_diff', { path: 'big.js' });
  const [, last, from] = /(\d+)\+.*\n.*\n\[Cut: read on with from: (\d+)/.exec(start)!.map(Number);
  expect(await use('read_diff', { path: 'big.js', from })).toContain(`>\n${last + 1}+`);
});

test('blame says why a removed line was written, and knows nothing later', async () => {
  const use = await toolsIn();
  for (const from of [3, 4]) {
    expect(await use('blame', { path: 'pay.js', from })).toMatch(
      /Lines 2: \w{10}, [\d-]{10}\nStop double charges\n\nSeen with \[masked-secret\]/,
    );
  }
  const whole = await use('blame', { path: 'pay.js', from: 1, to: 999 });
  expect(whole).toMatch(/Lines 1, 3-31: .*\nStart/);
  expect(whole).not.toContain('after the review');
  expect(await use('blame', { path: 'pay.js', from: 9 })).not.toContain('double charges');
  expect(await use('blame', { path: 'pay.js', from: 1 })).toContain('The change wrote');
  expect(await use('blame', { path: 'pay.js', from: 900 })).toContain('No lines');
  expect(await use('blame', { path: '--help', from: 1 })).toContain('There is no');
});

test('a cache of snapshots admits that it has no history, unless it can fetch some', async () => {
  const cache = new RepositoryCache(temporaryFolder(), CLEAN_ENVIRONMENT);
  const remote = { url: pathToFileURL(repository.path).href, token: async () => undefined };
  const snapshots = await cache.open(remote);
  await snapshots.fetchCommits([base, head]);
  const input = { path: 'pay.js', from: 4 };
  const shallow = await (await toolsIn(snapshots.git))('blame', input);
  expect(shallow).toMatch(/Lines 2-3: not known.*shallow/);
  expect(shallow).not.toContain('<commits');

  const open = () => cache.open({ ...remote, extent: 'history' });
  const fetchHistory = (path: string) => fetchFileHistory(open, base, path);
  const use = await toolsIn(snapshots.git, { fetchHistory });
  expect(await use('blame', input)).toContain('Stop double charges');
});

test('a line is traced through a limited number of edits', async () => {
  const busy = new TestRepository();
  const edits = Array.from({ length: MOST_EDITS + 2 }, (_, index) =>
    lines(
      'commit refs/heads/main',
      `committer Test <test@example.com> ${index + 1} +0000`,
      'data <<END\nEdit\nEND',
      `M 644 inline a.txt\ndata <<END\nfirst\n${index}\nEND`,
    ),
  );
  const git = new Git(busy.path, CLEAN_ENVIRONMENT);
  await git.run(['fast-import', '--quiet'], { input: edits.join('') });
  expect(await traceLines(git, 'main', 'a.txt', [1, 2])).toMatchObject([
    { commit: { message: 'Edit\n' }, lines: [2] },
    { commit: null, lines: [1] },
  ]);
});

test('uncommitted work is traced from the commit under it', async () => {
  const working = new TestRepository({ 'src/a.js': pay(GUARD) });
  working.write({ 'src/a.js': pay() });
  const toolCalls = [{ name: 'blame', input: { path: 'src/a.js', from: 2 } }];
  const model = await startScriptedModel(
    panel({ correctness: ({ toolResults }) => (toolResults.length > 0 ? [] : { toolCalls }) }),
  );
  await conclaveJson(['review', '--only', 'correctness'], {
    cwd: join(working.path, 'src'),
    environment: model.environment,
  }).finally(model.close);
  expect(model.requests.at(-1)?.toolResults).toEqual([expect.stringMatching(/Lines 2-3.*\nStart/)]);
});

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { SecretMasker } from '../../src/code/secret-masker.js';
import { maskTree } from '../../src/diff/mask-change.js';
import { readDiffFile } from '../../src/diff/read-diff-file.js';
import type { Tree } from '../../src/git/tree.js';
import { repositoryTools } from '../../src/lookup/tools.js';
import { withoutOutputs } from '../../src/support/notebook.js';
import { readUserFile } from '../../src/support/read-user-file.js';
import { reviewWithPanel } from '../cli/with-panel.js';
import { githubToken } from '../rules/fake-secrets.js';
import { modelFinding, panel } from '../support/panel-script.js';
import { temporaryFolder, TestRepository } from '../support/repository.js';
import { review } from '../support/review.js';
import { byPath, editsOf, numberedLines, readTarget } from './reading.js';

const only = ['correctness'];

function lookUp(tree: Tree, name: string, input: unknown) {
  const tools = repositoryTools(maskTree(tree, new SecretMasker()));
  return tools.find((tool) => tool.name === name)!.run(input);
}

test('diffs, trees and searches agree on files in several encodings', async () => {
  const words = {
    shift_jis: '予定表',
    gbk: '用户名不能为空',
    cp949: '안녕하세요',
    'windows-1251': 'Ошибка доступа',
    latin1: 'Größe',
    utf8: '日本語',
  };
  const versionWith = (call: string) =>
    Object.fromEntries(
      Object.entries(words).map(([encoding, text]) => [
        `${encoding}.js`,
        iconv.encode(`start();\n${call}("${text}");\n`, encoding),
      ]),
    );
  const repository = new TestRepository(versionWith('old'));
  repository.commit(versionWith('show'));
  const { files, headTree } = await readTarget(repository.path);
  for (const [encoding, text] of Object.entries(words)) {
    const path = `${encoding}.js`;
    expect(byPath(files, editsOf)[path]).toEqual([`-2 old("${text}");`, `+2 show("${text}");`]);
    for (const term of [text, 'show(']) {
      expect(await lookUp(headTree, 'search', { text: term })).toContain(
        `${path}:2 show("${text}");`,
      );
    }
  }
  const diff = join(temporaryFolder(), 'change.diff');
  repository.git('diff', 'HEAD~', `--output=${diff}`);
  expect(readDiffFile(await readUserFile(diff, 'diff', 1e6), diff).files).toEqual(files);
});

test('attributes name an encoding, and UTF-16 and source with a NUL are searched', async () => {
  const repository = new TestRepository({});
  repository.commit({
    'yes.js': iconv.encode('answer("да");\n', 'windows-1251'),
    'wide.ps1': Buffer.from('\uFEFFanswer 1\r\n', 'utf16le'),
    'nul.js': '// \0\nanswer(2);\n',
  });
  repository.write({ '.gitattributes': 'yes.js working-tree-encoding=CP1251\n' });
  repository.git('add', '.gitattributes');
  repository.git('commit', '--quiet', '--message=Name the encoding');
  const { files, headTree } = await readTarget(repository.path, 'HEAD~2..HEAD');
  expect(byPath(files, editsOf)['yes.js']).toEqual(['+1 answer("да");']);
  const { hits } = await headTree.search({ terms: ['answer'], wholeWords: true });
  expect(hits.map(({ text }) => text)).toEqual(['answer(2);', 'answer 1', 'answer("да");']);
});

function fixWith(repository: TestRepository, quote: string, fix: string) {
  const script = panel({
    '*': [modelFinding({ file: 'a.js', quote, fix, route: 'auto' })],
    patch_review: { json: { is_sound: true, repaired_fix: null, reason: 'It cures it.' } },
  });
  return reviewWithPanel(repository, ['--fix', '--only', 'correctness'], script);
}

test.each([
  ['stored as it is', ''],
  ['converted by git', '*.js working-tree-encoding=SHIFT-JIS\n'],
])('--fix keeps Shift-JIS that is %s', async (_name, attributes) => {
  const source = (limit: string) =>
    iconv.encode(`// 合計\nshow("予定表", ${limit});\n`, 'shift_jis');
  const repository = new TestRepository({ '.gitattributes': attributes });
  repository.write({ 'a.js': source('0') });
  await fixWith(repository, 'show("予定表", 0);', 'show("予定表", 1);');
  expect(readFileSync(join(repository.path, 'a.js'))).toEqual(source('1'));
});

test('--fix follows a named encoding, and leaves a picture on another line alone', async () => {
  const source = (limit: string) =>
    iconv.encode(`use("${picture('logo', 900)}");\nshow("да", ${limit});\n`, 'windows-1251');
  const repository = new TestRepository({
    '.gitattributes': '*.js working-tree-encoding=CP1251\n',
  });
  repository.write({ 'a.js': source('0') });
  await fixWith(repository, 'show("да", 0);', 'show("да", 1);');
  expect(readFileSync(join(repository.path, 'a.js'))).toEqual(source('1'));
});

const picture = (seed: string, size: number) =>
  `iVBORw0KGgo${createHash('shake256', { outputLength: size }).update(seed).digest('base64')}`;

function notebook(code: string, run: string, printed = 'printed words') {
  const cell = (source: string, index: number) => ({
    cell_type: 'code',
    execution_count: run.length + index,
    metadata: {},
    outputs: [
      { data: { 'image/png': picture(run + index, 100_000) }, output_type: 'display_data' },
      { text: [`${printed} ${run}\n`, `${run} [{"`.repeat(30_000)], output_type: 'stream' },
    ],
    source: ['import df\n', source],
  });
  const cells = ['plot(a)', code, 'plot(b)'].map(cell);
  return `${JSON.stringify({ cells, metadata: {}, nbformat: 4 }, null, 1)}\n`;
}

test('a notebook is read without its outputs, on its own lines, however large they are', async () => {
  const head = notebook('mean = total / count', 'second');
  const { report, requests } = await review({
    base: { 'a.ipynb': notebook('mean = 0', 'first'), 'rerun.ipynb': notebook('a', 'one') },
    head: { 'a.ipynb': head, 'rerun.ipynb': notebook('a', 'again', githubToken('notebook')) },
    script: panel({ '*': [modelFinding({ file: 'a.ipynb', quote: 'mean = total / count' })] }),
    options: { only },
  });
  expect(byPath(report.files, ({ coverage }) => coverage)).toEqual({
    'a.ipynb': 'reviewed',
    'rerun.ipynb': 'ignored',
  });
  const line = head.split('\n').findIndex((text) => text.includes('total / count')) + 1;
  expect(report.findings).toContainEqual(
    expect.objectContaining({ file: 'a.ipynb', line, verification: 'confirmed' }),
  );
  expect(report.findings).toContainEqual(expect.objectContaining({ reviewers: ['secrets'] }));
  for (const { text } of requests) {
    expect(text).not.toMatch(/printed words|iVBOR/);
    expect(text.length).toBeLessThan(20_000);
  }
});

test('look-ups see the cells of a notebook and not its outputs', async () => {
  const repository = new TestRepository({});
  repository.commit({
    'a.ipynb': notebook('b', 'first'),
    'b.ipynb': notebook('c', 'second'),
    'z.py': 'df\n',
  });
  const { headTree } = await readTarget(repository.path);
  const { hits, isComplete } = await headTree.search({ terms: ['df', 'first', 'second'] });
  expect([hits.length, isComplete]).toEqual([7, true]);
  const shown = await lookUp(headTree, 'read_file', { path: 'a.ipynb' });
  expect(shown).toContain('plot(b)');
  expect(shown).not.toContain('printed words');
});

test('taking outputs away keeps every line number, and all else in any notebook', () => {
  const tricky = fc.constantFrom('"outputs": [', ']', '\\', '"', '}', 'outputs');
  const cell = fc.record({
    source: fc.array(tricky),
    outputs: fc.array(fc.jsonValue()),
    metadata: fc.record({ outputs: fc.array(tricky) }),
  });
  fc.assert(
    fc.property(fc.array(cell), fc.nat(2), (cells, indent) => {
      const text = JSON.stringify({ cells }, null, indent);
      const bare = withoutOutputs(text)!.text;
      expect(bare.split('\n')).toHaveLength(text.split('\n').length);
      expect(JSON.parse(bare)).toEqual({ cells: cells.map((each) => ({ ...each, outputs: [] })) });
    }),
    { seed: 1 },
  );
});

test('an embedded picture is left out and never overwritten; other base64 is shown', async () => {
  const program = Buffer.from('steal();'.repeat(99)).toString('base64');
  const image = `<img src="data:image/png;base64,${picture('logo', 3e6)}" onclick="go(1)">`;
  const finding = { file: 'a.html', quote: 'onclick="go(1)"', fix: 'onclick="go(2)"' };
  const { report, panelRequests } = await review({
    head: {
      'a.html': `${image}\n<script src="data:text/javascript;base64,${program}"></script>\n`,
    },
    script: panel({ '*': [modelFinding(finding)] }),
    options: { only },
  });
  expect(panelRequests[0]?.text).toMatch(/base64,\[\d+ KB of base64 omitted, \w+\]" onclick/);
  expect(panelRequests[0]?.text).toContain(program);
  expect(report.findings).toMatchObject([{ line: 1, fix: null }]);
});

test('a file over 1 MB is searched and read, and a finding in it is grounded and verified', async () => {
  const body = numberedLines(40_000, '// an ordinary comment, number');
  const wide = `${'pad(); '.repeat(200)}farAway();\n`;
  const [base, head] = [
    { 'big.test.js': `shared(1);\n${body}` },
    { 'big.test.js': `shared(1);\n${body}${wide}` },
  ];
  const { report, requests } = await review({
    base,
    head,
    script: panel({ '*': [modelFinding({ file: 'big.test.js', quote: 'shared(1);' })] }),
    options: { only },
  });
  expect(report.findings).toMatchObject([{ line: 1, verification: 'confirmed' }]);
  expect(requests.at(-1)?.text).toContain('21 // an ordinary comment, number 20\n');

  const { headTree } = await readTarget(new TestRepository(head).path);
  const path = 'big.test.js';
  expect(await lookUp(headTree, 'search', { text: 'farAway' })).toMatch(/:40002 ….*farAway/);
  expect(await lookUp(headTree, 'read_file', { path, from: 30_001, to: 30_002 })).toContain(
    'number 30000',
  );
  expect(await lookUp(headTree, 'read_file', { path, from: 40_002 })).toContain('farAway');
});

test('look-ups and context give away no value of a credential file, ignored or not', async () => {
  const files = {
    '.env.local': 'DB_PASSWORD=marmalade\n',
    'deploy/.env': 'DB_PASSWORD=marmalade\n',
  };
  const { headTree } = await readTarget(new TestRepository(files).path);
  const answers = await Promise.all([
    lookUp(headTree, 'search', { text: 'DB_PASSWORD' }),
    lookUp(headTree, 'search', { text: 'marm' }),
    lookUp(headTree, 'find_symbol', { name: 'DB_PASSWORD' }),
    lookUp(headTree, 'read_file', { path: '.env.local' }),
  ]);
  const quote = 'connect(env.DB_PASSWORD);';
  const { requests } = await review({
    head: { ...files, 'a.js': `${quote}\n` },
    settings: 'ignore: [.env.local]\n',
    script: panel({
      '*': [modelFinding({ file: 'a.js', quote, title: '`DB_PASSWORD` is never set' })],
    }),
    options: { only },
  });
  expect(answers[0]).toContain('.env.local:1 DB_PASSWORD=');
  expect([...answers, ...requests.map(({ text }) => text)].join()).not.toContain('marmalade');
});

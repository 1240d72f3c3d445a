import { expect, test } from '@jest/globals';
import { dataSyntaxError } from '../../src/code/data-syntax.js';
import { lines } from '../support/review.js';
import { findingsOf, hitsIn, SAVED } from './hits.js';

test.each([
  ['a.json', '{\n"a": 1,\n}', 2],
  ['A.JSON', '\uFEFF{\r\n"a": 1\r\n"b": 2}', 3],
  ['tsconfig.build.json', '// why\n{"a": [1,],}', undefined],
  ['.vscode/settings.json', '// why\n{\n"a" 1}', 3],
  ['a.yml', 'a: !Ref b\n---\nc: 1\nc: 2\n', undefined],
  ['a.yml', 'a: 1\n---\nb: c: d\n', 3],
  ['a.yml', 'a:\n  b: "one\n  two"\n  c: [\n  1\n  ]\n', undefined],
  ['a.yml', 'a: "open\nb: "c"\n', 1],
  ['a.yaml', 'a: 1\nb: *c\n', 2],
  ['a.txt', '{', undefined],
])('the syntax of %s: %j', (path, text, line) => {
  expect(dataSyntaxError(path, text)?.line).toBe(line);
});

test.each(SAVED)(
  'a file that no longer parses is found on a changed line (%s)',
  async (_name, save) => {
    const base = {
      'package.json': lines('{', '"name": "a"', '}'),
      'cut.json': lines('[', '1', ']'),
      'deploy.YML': lines('a:', '  b: 1'),
    };
    const head = {
      'package.json': lines('{', '"name": "a"', '"private": true', '}'),
      'cut.json': lines('[', '1'),
      'deploy.YML': lines('a:', '  b: 1', ' c: 2'),
      'new.json': lines('{ "a": 1, }'),
    };
    expect(await hitsIn(save(head), save(base))).toEqual([
      ...['cut.json:3 P1', 'deploy.YML:3 P1', 'new.json:1 P1', 'package.json:3 P0'],
    ]);
  },
);

test('templates, fixtures, dialects and files that were broken before are left alone', async () => {
  const head = {
    'chart/pod.yaml': lines('{{- if .Values.on }}', 'a: 1', '{{- end }}'),
    'application.yml': lines('version: @project.version@'),
    'test/fixtures/bad.json': lines('{'),
    'commented.json': lines('// why', '{}'),
    'output.json': lines('Started.'),
    'rows.json': lines('{}', '{}'),
    'old.json': lines('{', '"b"'),
    'masked.yml': lines('urls: ["a", postgres://app:s3cretpass99@localhost/app]'),
  };
  expect(await hitsIn(head, { 'old.json': lines('{') })).toEqual([]);
});

test.each(SAVED)(
  'settings that would stop later reviews block this one (%s)',
  async (_name, save) => {
    const settings = (...rows: string[]) =>
      save({ '.github/conclave.yml': lines('version: 1', ...rows) });
    expect(await findingsOf(settings('gate: { fail_one: P1 }'), settings())).toMatchObject([
      { line: 2, severity: 'P0', why: expect.stringContaining('fail_on') },
    ]);
    expect(await hitsIn(settings('Rules: { disable: [broken-import] }'), settings())).toEqual([]);
  },
);

test('a placeholder excuses only the mistake that filling it in would mend', async () => {
  const service = (row: string) => lines('db:', '    ports: [${PORT}]', row);
  const head = {
    'a.yml': lines('db:', '    user: app', '  image: pg:${V}'),
    'b.yml': service('   version: @project.version@'),
    'c.yml': service('  token: ${{ secrets.TOKEN }}'),
    'd.json': lines('{ "a": 1', '"image": "pg:${V}" }'),
    'sound.yml': service('    image: pg:${V:-16}\n${EXTRA}\nuser: %USER%'),
    'sound.json': lines('{ "port": ${PORT} }'),
  };
  expect(await hitsIn(head, { 'b.yml': service('') })).toEqual([
    ...['a.yml:3 P1', 'b.yml:3 P1', 'c.yml:3 P1', 'd.json:2 P1'],
  ]);
});

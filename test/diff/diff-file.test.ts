import { expect, test } from '@jest/globals';
import { readDiffFile } from '../../src/diff/read-diff-file.js';
import { TestRepository } from '../support/repository.js';
import { byPath, editsOf } from './reading.js';

const HEADER = 'diff --git a/a.js b/a.js\nindex 1111111..2222222 100644\n--- a/a.js\n+++ b/a.js\n';
const DIFF = `${HEADER}@@ -4,3 +4,3 @@\n a\n \n-tea\n+café\n`;

const read = (text: string) => byPath(readDiffFile(text, 'change.diff').files, editsOf);

test.each([
  ['CRLF', DIFF.replaceAll('\n', '\r\n')],
  ['lone CR', DIFF.replaceAll('\n', '\r')],
  ['trailing spaces stripped', DIFF.replace(/ +$/gm, '')],
  ['a fence around it', `See:\n\`\`\`diff\n${DIFF}\`\`\`\n`],
  ['a padded signature', `${DIFF}--   \n2.39.5\n`],
  ['no git header', DIFF.slice(DIFF.indexOf('---'))],
])('a diff with %s is read', (_, text) => {
  expect(read(text)).toEqual({ 'a.js': ['-6 tea', '+6 café'] });
});

test('mail from format-patch and coloured output are read', () => {
  const repository = new TestRepository({ 'a.sql': '-- old\n' });
  repository.commit({ 'a.sql': '++ new\n' }, 'Reword\n\n- one\n+ two');
  repository.commit({ 'b.js': 'b\n', 'c.png': Buffer.from([1, 0, 0, 2]) });
  const expected = { 'a.sql': ['-1 -- old', '+1 ++ new'], 'b.js': ['+1 b'], 'c.png': [] };
  expect(read(repository.git('format-patch', '--stdout', '-2'))).toEqual(expected);
  expect(read(repository.git('diff', '--color', 'HEAD~2'))).toEqual(expected);
});

test('a path keeps its folders and spaces, whatever the prefixes', () => {
  const kept = { 'a/b c/d e.js': 'x\n', 'my lib/é "q".js': 'x\n', 'old dir/moved.js': 'moved\n' };
  const repository = new TestRepository({ ...kept, 'my lib/gone.js': 'gone\n' });
  repository.write({
    'a/b c/d e.js': 'y\n',
    'my lib/é "q".js': 'y\n',
    'my lib/gone.js': null,
    'my lib/new file.js': 'new\n',
    'my lib/empty file': '',
    'my lib/a picture.png': Buffer.from([0, 1]),
    'old dir/moved.js': null,
    'new dir/moved.js': 'moved\n',
  });
  repository.git('add', '--all');
  const paths = repository.git('diff', '--cached', '--name-only', '-z').split('\0').slice(0, -1);
  const usual = readDiffFile(repository.git('diff', '--cached'), '').files;
  expect(usual.map(({ path }) => path)).toEqual(paths);
  for (const flags of [
    ['diff', '--no-prefix'],
    ['-c', 'diff.mnemonicPrefix', 'diff'],
    ['diff', '--src-prefix=before/v1/', '--dst-prefix=the future/v2/'],
    ['diff', '--src-prefix=OLD:', '--dst-prefix=NEW:'],
  ]) {
    expect(readDiffFile(repository.git(...flags, '--cached'), '').files).toEqual(usual);
  }
});

test('a diff that is cut after any line is refused, never taken for a smaller change', () => {
  const lines = DIFF.trimEnd().split('\n');
  for (let count = 1; count < lines.length; count++) {
    expect(() => read(`${lines.slice(0, count).join('\n')}\n`)).toThrow(`line ${count} `);
  }
});

test.each([
  ['just words\n', 'is not a unified diff'],
  [`${HEADER}@@ nonsense @@\n`, 'line 5 is not a valid hunk header'],
  ['@@ -1 +1 @@\n-a\n+b\n', 'belongs to no file'],
  ['diff --cc a.js\n', 'the diff of a merge'],
  [DIFF + DIFF, 'changes a.js more than once, in patches that do not follow'],
  [`${DIFF}+uncounted\n`, 'but changed lines follow'],
  [`${HEADER}@@ -1 +1 @@\n  [-tea-]{+café+}\n`, 'marks no line as changed'],
  [`${DIFF}Only in new: b.js\n`, 'without its content'],
  [`Content-Transfer-Encoding: quoted-printable\n\n${DIFF}`, 'the mail is encoded'],
])('%j is refused', (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test('an empty diff is an empty change', () => {
  expect(read('\n')).toEqual({});
});

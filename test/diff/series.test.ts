import { expect, test } from '@jest/globals';
import { createTwoFilesPatch } from 'diff';
import fc from 'fast-check';
import { linesOf, sideOf } from '../../src/diff/change.js';
import { readDiffFile } from '../../src/diff/read-diff-file.js';
import { TestRepository } from '../support/repository.js';
import { byPath, editsOf, numberedLines, readTarget } from './reading.js';

const read = (text: string) => readDiffFile(text, 'series.patch').files;

test('mail and logs of several commits are read as the one change that they come to', async () => {
  const text = numberedLines(40);
  const repository = new TestRepository({ 'a.js': text, 'back.js': 'a\n', 'gone.js': 'gone\n' });
  const first = text.replace('line 30\n', 'draft\n');
  repository.commit({ 'a.js': first, 'back.js': 'b\n', 'new.js': '1\n', 'brief.js': 'x\n' });
  repository.commit({ 'a.js': null, 'my lib/b.js': `top\n${first}`, 'gone.js': 'edited\n' });
  repository.commit({ 'back.js': 'a\n', 'new.js': '1\n2\n', 'brief.js': null, 'gone.js': null });
  repository.commit({ 'my lib/b.js': `top\n${first.replace('draft', 'final')}` });
  const outline = (files: ReturnType<typeof read>) =>
    byPath(files, (file) => [file.status, file.oldPath, file.additions, editsOf(file)]);
  const expected = outline((await readTarget(repository.path, 'HEAD~4..HEAD')).files);
  expect(Object.keys(expected)).toEqual(['gone.js', 'my lib/b.js', 'new.js']);
  for (const command of [
    'format-patch --stdout -4',
    'format-patch --stdout -4 --cover-letter --signature=-- --no-prefix --unified=0',
    'log -p -4',
    'log -p -4 --reverse --stat --color',
    'log -p -4 --oneline',
    'show HEAD~3 HEAD~2 HEAD~1 HEAD',
  ]) {
    const patch = `${repository.git(...command.split(' '))}\n`;
    expect([command, outline(read(patch))]).toEqual([command, expected]);
  }
  const withGap = repository.git('show', 'HEAD~3', 'HEAD', '--no-renames', 'HEAD~1', 'HEAD~4');
  expect(() => read(withGap)).toThrow('do not follow one another');
});

test('any series of edits leads from the first text to the last, with true line numbers', () => {
  const edit = fc.tuple(fc.nat(40), fc.nat(3), fc.array(fc.constantFrom('a', 'b', 'line 2')));
  const commits = fc.array(fc.array(edit, { maxLength: 3 }), { minLength: 2, maxLength: 6 });
  const property = fc.property(commits, fc.nat(3), (edited, context) => {
    const first = numberedLines(40).trimEnd().split('\n');
    const join = (lines: string[]) => lines.map((line) => `${line}\n`).join('');
    let [last, series] = [first, ''];
    for (const edits of edited) {
      const next = edits.reduce(
        (lines, [at, count, added]) => lines.toSpliced(at, count, ...added),
        last,
      );
      if (join(next) === join(last)) continue;
      series += createTwoFilesPatch('a/x', 'b/x', join(last), join(next), '', '', { context });
      last = next;
    }
    const hunks = read(series)[0]?.hunks ?? [];
    const shown = hunks.flatMap((hunk) => sideOf(hunk, 'new'));
    expect(shown.map(({ number }) => last[number - 1])).toEqual(shown.map(({ text }) => text));
    const result = [...first];
    for (const { kind, text, oldLine } of linesOf({ hunks }).reverse()) {
      if (kind === 'added') result.splice(oldLine - 1, 0, text);
      if (kind === 'removed') expect(result.splice(oldLine - 1, 1)).toEqual([text]);
    }
    expect(result).toEqual(last);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

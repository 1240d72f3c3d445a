import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { sideOf } from '../../src/diff/change.js';
import { readDiffFile } from '../../src/diff/read-diff-file.js';
import { splitLines } from '../../src/support/decode-text.js';
import { UsageError } from '../../src/support/errors.js';
import { TestRepository } from '../support/repository.js';
import { readTarget } from './reading.js';

const PATCH_LINES = [
  ...['diff --git a/x b/x', 'diff --git "a/\\303" "b/\\', 'diff --git ', 'index 1..2 100644'],
  ...['--- a/x', '+++ b/x', '--- /dev/null', '+++ "', '--- ', '+++ ', '-- a/x', '++ b/x'],
  ...['@@ -1 +1 @@', '@@ -0,0 +1 @@', '@@ -0,0 +0,0 @@', '\\ No newline at end of file'],
  ...['rename from x', 'rename to "', 'new file mode 100644', 'Binary files a and b differ'],
  ...['+é', '-a', ' a', ''],
];
const patchLine = fc.constantFrom(...PATCH_LINES);

const editedLine = fc.record({
  text: patchLine,
  side: fc.constantFrom('old', 'new', ...Array<string>(6).fill('both')),
});
const editedFile = fc.record({
  lines: fc.array(editedLine, { maxLength: 40, size: 'max' }),
  lineEnd: fc.constantFrom('\n', '\r\n'),
  unended: fc.constantFrom('old', 'new', 'neither'),
});
type EditedFile = typeof editedFile extends fc.Arbitrary<infer Value> ? Value : never;

function versionOf(files: EditedFile[], side: 'old' | 'new') {
  const entries = files.map(({ lines, lineEnd, unended }, index) => {
    const kept = lines.filter((line) => [side, 'both'].includes(line.side));
    const text = kept.map((line) => line.text).join(lineEnd);
    return [`${index}.txt`, unended === side ? text : text + lineEnd] as const;
  });
  return Object.fromEntries(entries);
}

test("random edits give git's own counts, and every line has its true number", async () => {
  const repository = new TestRepository({});
  const edits = fc.array(editedFile, { minLength: 20, maxLength: 20 });
  const property = fc.asyncProperty(edits, async (edited) => {
    const versions = { old: versionOf(edited, 'old'), new: versionOf(edited, 'new') };
    repository.commit(versions.old);
    repository.commit(versions.new);
    const { files } = await readTarget(repository.path, 'HEAD~..HEAD');
    const counts = files.map((file) => `${file.additions}\t${file.deletions}\t${file.path}`);
    expect(counts.join('\n')).toBe(repository.git('diff', '--numstat', 'HEAD~'));
    for (const side of ['old', 'new'] as const) {
      for (const { path, hunks } of files) {
        const truth = splitLines(versions[side][path] ?? '');
        const lines = hunks.flatMap((hunk) => sideOf(hunk, side));
        expect(lines.map(({ text }) => text)).toEqual(lines.map(({ number }) => truth[number - 1]));
      }
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 5, endOnFailure: true });
});

test('whatever a diff file holds, the only error is a UsageError', () => {
  const hunk = fc.constant('@@ -1 +1 @@\n-a\n+b');
  const header = fc.constantFrom('diff --git a/x b/x', '--- a/x\n+++ b/x');
  const parts = fc.array(fc.oneof(patchLine, patchLine, header, hunk, fc.string()));
  const property = fc.property(parts, (lines) => {
    try {
      readDiffFile(lines.join('\n'), 'change.diff');
    } catch (error) {
      expect(error).toBeInstanceOf(UsageError);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 1500 });
});

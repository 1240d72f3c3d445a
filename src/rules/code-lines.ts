import { blankNonCode } from '../code/imports/blank.js';
import { textOf, type ChangedFile, type DiffLine } from '../diff/change.js';
import type { Tree } from '../git/tree.js';
import { addsMatch, isAdded, readHeadLines } from './head-lines.js';
import { isSample } from './samples.js';

export interface CodeLine {
  path: string;
  line: DiffLine;
  /** The line without its comments and the contents of its strings. */
  code: string;
  /** Some lines of code above it, in the same form and the nearest first. */
  above: string[];
}

/** A comment to a linter, on the line or the one above, says that the line is meant. */
const EXCUSE =
  /eslint-disable|biome-ignore|oxlint-disable|tslint:disable|rubocop:disable|\bnoqa\b|\bnolint\b|pylint: ?disable/i;

/** The added lines whose code, as opposed to a comment or a string, matches the file's pattern. */
export async function findAddedCode(
  files: readonly ChangedFile[],
  head: Tree,
  patternFor: (path: string) => RegExp | undefined,
): Promise<CodeLine[]> {
  const suspects = files.filter((file) => {
    const pattern = patternFor(file.path);
    return pattern !== undefined && addsMatch(file, pattern) && !isSample(file.path);
  });
  return (await readHeadLines(suspects, head)).flatMap(({ file: { path }, runs }) =>
    runs.flatMap((lines) => {
      const pattern = patternFor(path);
      const codes = blankNonCode(path, textOf(lines)).split('\n');
      return lines.flatMap((line, index) => {
        const code = codes[index] ?? '';
        if (!isAdded(line) || !pattern?.test(code)) return [];
        if (EXCUSE.test(`${lines[index - 1]?.text ?? ''} ${line.text}`)) return [];
        const above = codes.slice(Math.max(0, index - 20), index);
        return { path, line, code, above: above.filter((each) => /\S/.test(each)).reverse() };
      });
    }),
  );
}

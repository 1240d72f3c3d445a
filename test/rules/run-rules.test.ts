import { expect, test } from '@jest/globals';
import { readDiffFile } from '../../src/diff/read-diff-file.js';
import { EMPTY_TREE } from '../../src/git/tree.js';
import { lines, review } from '../support/review.js';
import { placesOf } from './hits.js';

const head = {
  'a.js': lines('debugger;'),
  'legacy/b.js': lines('debugger;'),
  'c.json': lines('{'),
};
const DIFF = lines(
  ...['--- a/price.ts', '+++ /dev/null', '@@ -1 +0,0 @@', '-export const tax = 1;'],
  ...['--- a/c.json', '+++ b/c.json', '@@ -5,1 +5,2 @@', ' "a": 1,', '+"b": 2,'],
  ...['--- a/.github/workflows/a.yml', '+++ b/.github/workflows/a.yml', '@@ -9,1 +9,2 @@'],
  ...['       - run: |', '+          echo ${{ github.event.issue.title }}'],
);

test('the settings turn off one rule, or the rules for a path', async () => {
  const settings = lines('ignore: [legacy]', 'rules: { disable: [invalid-syntax] }');
  const { report } = await review({ head, settings });
  expect(placesOf(report.findings)).toEqual(['a.js:1 P2']);
});

test('with no repository, rules say only what the hunks prove', async () => {
  const { report } = await review({ head, request: { change: readDiffFile(DIFF, 'a.diff') } });
  expect(placesOf(report.findings)).toEqual(['.github/workflows/a.yml:10 P1']);
});

test('a rule that fails makes the review incomplete, and the others still report', async () => {
  const headTree = { ...EMPTY_TREE, search: () => Promise.reject(new Error('The disk is gone')) };
  const change = { ...readDiffFile(DIFF, 'a.diff'), headTree };
  const { report } = await review({ head, request: { change } });
  expect(report).toMatchObject({ status: 'partial', gate: { passed: false } });
  expect(report.problems).toEqual([expect.stringMatching(/"broken-import".*The disk is gone/)]);
  expect(report.findings).toHaveLength(1);
});

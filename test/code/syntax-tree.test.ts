import { afterEach, expect, jest, test } from '@jest/globals';
import { withSyntaxTree } from '../../src/code/syntax-tree.js';

const statementsIn = (text: string) => withSyntaxTree('a.ts', text, (root) => root.childCount);

afterEach(() => {
  jest.restoreAllMocks();
});

test('a file is parsed however slow the machine is', async () => {
  let now = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => (now += 60_000));
  expect(await statementsIn('step();\n'.repeat(1000))).toBe(1000);
});

test('a file that takes too much work is given up, and the next is parsed afresh', async () => {
  expect(await statementsIn('/* '.repeat(50_000))).toBeNull();
  expect(await statementsIn('step();')).toBe(1);
});

test('reading the text of nodes is no work of the parser', async () => {
  const texts = await withSyntaxTree('a.ts', 'step();\n'.repeat(10_000), (root) =>
    root.children.map((node) => node.text),
  );
  expect(new Set(texts)).toEqual(new Set(['step();']));
});

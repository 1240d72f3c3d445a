import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { createTwoFilesPatch } from 'diff';
import { readDiffFile } from '../../src/diff/read-diff-file.js';
import { EMPTY_TREE } from '../../src/git/tree.js';
import { renderStackMarkdown } from '../../src/report/markdown/stack.js';
import type { Stack } from '../../src/report/stack.js';
import { renderStackText } from '../../src/report/text/stack.js';
import { proposeStack } from '../../src/stack/propose-stack.js';
import { hostileText, liveParts, nodesOf, tagsOf, UNSAFE_IN_A_LOG } from '../report/hostile.js';
import { code, layerOf } from './scenes.js';

const SEED = { seed: 5 };

const modules = fc.array(
  fc.record({
    folder: fc.constantFrom('api', 'web', 'core', 'mail', 'jobs', 'cart', 'auth'),
    lines: fc.integer({ min: 1, max: 120 }),
    imports: fc.array(fc.nat(11), { maxLength: 2 }),
    isRemoved: fc.boolean(),
    isTested: fc.boolean(),
  }),
  { minLength: 2, maxLength: 12, size: 'max' },
);

function patchOf(path: string, text: string, isRemoved: boolean) {
  return isRemoved
    ? createTwoFilesPatch(`a/${path}`, '/dev/null', text, '')
    : createTwoFilesPatch('/dev/null', `b/${path}`, '', text);
}

test('each file is in one layer, after what it imports and with its test', async () => {
  let split = 0;
  const property = fc.asyncProperty(modules, async (drawn) => {
    const files = drawn.map((each, index) => ({ ...each, stem: `${each.folder}/part${index}` }));
    const importsOf = ({ imports, isRemoved }: (typeof files)[number]) =>
      imports.flatMap((index) => files[index] ?? []).filter((used) => used.isRemoved === isRemoved);
    const patches = files.flatMap((file, index) => {
      const imports = importsOf(file).map(({ stem }) => `import '../${stem}.js';`);
      return [
        patchOf(`${file.stem}.ts`, code(`name${index}x`, file.lines, ...imports), file.isRemoved),
        ...(file.isTested
          ? [patchOf(`test/${file.stem}.test.ts`, 'check();\n', file.isRemoved)]
          : []),
      ];
    });
    const change = readDiffFile(patches.join(''), 'drawn');
    const proposal = await proposeStack({
      change,
      readable: change.files,
      trusted: EMPTY_TREE,
      isAsked: true,
    });
    if (proposal.stack === null) {
      // Only a circle of imports can forbid every cut.
      expect(files.every((file) => importsOf(file).length > 0)).toBe(true);
      return;
    }
    split++;
    const { layers } = proposal.stack;
    expect([2, 3, 4, 5]).toContain(layers.length);
    expect(layers.flatMap((layer) => layer.files).sort()).toEqual(
      change.files.map(({ path }) => path).sort(),
    );
    for (const file of files) {
      const own = layerOf(proposal, `${file.stem}.ts`);
      if (file.isTested) expect(layerOf(proposal, `test/${file.stem}.test.ts`)).toBe(own);
      for (const used of importsOf(file).map(({ stem }) => layerOf(proposal, `${stem}.ts`))) {
        expect(file.isRemoved ? used - own : own - used).toBeGreaterThanOrEqual(0);
      }
    }
  });
  await fc.assert(property, { ...SEED, numRuns: 150 });
  expect(split).toBeGreaterThan(100);
});

function stackWith(text: string, files: string[]): Stack {
  const layer = { title: text, files, lines: 1, why: text, owners: [text], branch: text };
  const layers = [[], [1], [], [1, 2], [4]].map((dependsOn) => ({ ...layer, dependsOn }));
  return { layers, isSuggested: true, reasons: [text], source: 'model', checked: 'imports' };
}

test('no text of a proposal is live, in the diagram either', () => {
  const diagrams = ['"] click x', '%%{init: {}}%%', 'fa:fa-bug', '#quot;', '`**a**`', '$$a$$'];
  const tags = tagsOf(renderStackMarkdown(stackWith('plain', ['plain'])));
  const property = fc.property(fc.oneof(hostileText, fc.constantFrom(...diagrams)), (text) => {
    const stack = stackWith(text, [text]);
    const markdown = renderStackMarkdown(stack);
    expect(liveParts(markdown, ({ type }) => /^(?:table|heading|html|code)/.test(type))).toEqual(
      [],
    );
    expect(tagsOf(markdown)).toEqual(tags);
    const nodes = nodesOf(markdown);
    expect(nodes.filter(({ type }) => type === 'tableCell')).toHaveLength(36);
    const diagram = nodes.flatMap((node) => (node.type === 'code' ? [node.value] : [])).join();
    expect(diagram.match(/^ {2}layer\d\["[^"#%$`<>:;@&\n]*<br>1 file, 1 line"\]$/gm)).toHaveLength(
      5,
    );
    expect(renderStackText(stack, { colour: false, width: 80, verbose: true })).not.toMatch(
      UNSAFE_IN_A_LOG,
    );
  });
  fc.assert(property, { ...SEED, numRuns: 40 });
});

test('the Markdown of thousands of files stays small', () => {
  const files = Array.from({ length: 3000 }, (_, index) => `src/area/module${index}.ts`);
  const markdown = renderStackMarkdown(stackWith('long '.repeat(40), files));
  expect(Buffer.byteLength(markdown)).toBeLessThan(16_000);
  expect(markdown).toMatch(/and 2,9\d\d more/);
});

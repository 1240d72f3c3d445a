import { expect, test } from '@jest/globals';
import { definitionAt, outlineOf, referencesIn } from '../../src/code/outline.js';

/** Each has a type Cart whose method `total` calls `price`, and names `ghost` only in a comment. */
const SAMPLES: [path: string, text: string, total: [number, number]][] = [
  ['a.ts', 'class Cart {\n  total(): number {\n    return price(1); // ghost()\n  }\n}', [2, 4]],
  [
    'a.tsx',
    'class Cart {\n  total = () => {\n    return <b>{price(1)}</b>; // ghost()\n  };\n}',
    [2, 4],
  ],
  ['a.js', 'class Cart {\n  total() {\n    return price(1); // ghost()\n  }\n}', [2, 4]],
  ['a.py', 'class Cart:\n  @cached\n  def total(self):\n    return price(1) # ghost()\n', [2, 4]],
  [
    'a.go',
    'package a\ntype Cart struct{}\nfunc (c *Cart) total() int {\n  return price(1) // ghost()\n}',
    [3, 5],
  ],
  ['A.java', 'class Cart {\n  int total() {\n    return price(1); // ghost()\n  }\n}', [2, 4]],
  [
    'a.rs',
    'struct Cart;\nimpl Cart {\n  fn total(&self) -> u8 {\n    price(1) // ghost()\n  }\n}',
    [3, 5],
  ],
  ['a.rb', 'class Cart\n  def total\n    price 1 # ghost()\n  end\nend', [2, 4]],
  ['A.cs', 'class Cart {\n  int total() {\n    return price(1); // ghost()\n  }\n}', [2, 4]],
  [
    'a.cpp',
    'class Cart { int n; };\nint& Cart::total() {\n  return price(1); // ghost()\n}',
    [2, 4],
  ],
  [
    'a.php',
    '<?php class Cart {\n  function total() {\n    return price(1); // ghost()\n  }\n}',
    [2, 4],
  ],
];

async function outline(path: string, text: string) {
  const result = await outlineOf(path, text);
  if (result === null) throw new Error(`${path} has no outline.`);
  return result;
}

test.each(SAMPLES)(
  '%s: a method has its lines, its type and its calls',
  async (path, text, [line, endLine]) => {
    const found = await outline(path, text);
    const total = definitionAt(found, line + 1)!;
    expect(found.definitions[0]).toMatchObject({ name: 'Cart', kind: 'type' });
    expect(total).toMatchObject({ name: 'total', kind: 'function', owner: 'Cart', line, endLine });
    expect(referencesIn(found, total)).toContainEqual({
      name: 'price',
      line: total.signatureEnd + 1,
      isCall: true,
      qualifier: null,
    });
    expect(found.references.filter(({ name }) => /total|ghost/.test(name))).toEqual([]);
  },
);

test('C: macros, structures and functions that return pointers', async () => {
  const text =
    '#define LIMIT 3\nstruct cart { int n; };\nstatic char *label(struct cart *c,\n  int n) {\n  return c->name;\n}\n';
  const { definitions, references } = await outline('a.c', text);
  expect(definitions).toMatchObject([
    { name: 'LIMIT', kind: 'value', line: 1, endLine: 1 },
    { name: 'cart', kind: 'type' },
    { name: 'label', kind: 'function', line: 3, signatureEnd: 4, endLine: 6 },
  ]);
  expect(references).toContainEqual({ name: 'name', line: 5, isCall: false, qualifier: 'c' });
});

test('local variables and imports are neither definitions nor uses', async () => {
  const text =
    "import { tax } from './rates.js';\nconst é = '😀';\nfunction pay() {\n  const sum = 1;\n  const add = () => shop?.round(sum);\n}\n";
  const { definitions, references, imported } = await outline('a.ts', text);
  expect(definitions.map(({ name, localTo }) => [name, localTo])).toEqual([
    ['é', null],
    ['pay', null],
    ['add', [3, 6]],
  ]);
  expect(references).toContainEqual({ name: 'round', line: 5, isCall: true, qualifier: 'shop' });
  expect(references.map(({ name }) => name)).not.toContain('tax');
  expect([...imported]).toEqual(expect.arrayContaining(['tax', 'rates']));
});

test('a syntax error spoils only its own part, and an unknown language has no outline', async () => {
  const { definitions } = await outline('a.py', 'def good():\n  return 1\n\ndef bad(:\n');
  expect(definitions[0]).toMatchObject({ name: 'good', line: 1, endLine: 2 });
  expect(await outlineOf('a.kt', 'fun main() {}')).toBeNull();
});

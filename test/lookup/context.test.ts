import { expect, test } from '@jest/globals';
import { bodyOf, githubToken, privateKey } from '../rules/fake-secrets.js';
import { lines } from '../support/review.js';
import { reviewBy } from '../review/scenes.js';
import { caller, contextIn, contextOf, discount, pathsIn, steps } from './scenes.js';

const DISCOUNT = 'src/discount.ts';
const ROUNDED = { [DISCOUNT]: discount('return roundCents(price);') };
const SHOP = {
  [DISCOUNT]: discount(),
  'src/money.ts': caller('roundCents', 'bankersRound', './maths.js'),
  'src/maths.ts': caller('bankersRound', 'thirdCallee', './far.js'),
  'src/far.ts': 'export function thirdCallee() {}\n',
  'src/checkout.ts': caller('checkoutCart'),
  'src/route.ts': caller('postOrder', 'checkoutCart', './checkout.js'),
  'src/server.ts': caller('thirdCaller', 'postOrder', './route.js'),
  'test/pricing.test.ts':
    "import { applyDiscount } from '../src/discount.js';\nexpect(applyDiscount(5));\n",
  'test/discount.test.ts': 'test.todo("discounts");\n',
};

const many = (count: number, file: (index: number) => [string, string]) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => file(index)));

test('a change comes with two levels of callers and callees, and its tests', async () => {
  const context = await contextOf(SHOP, ROUNDED);
  expect(context.match(/^## .*/gm)?.sort()).toEqual([
    '## src/checkout.ts (uses applyDiscount)',
    '## src/maths.ts (defines bankersRound)',
    '## src/money.ts (defines roundCents)',
    '## src/route.ts (uses checkoutCart)',
    '## test/pricing.test.ts (tests applyDiscount)',
  ]);
  expect(context).not.toMatch(/step\([678]\)|roundCents\(price\)/);
  expect(await contextOf(SHOP, ROUNDED)).toBe(context);
});

const LANGUAGES: [extension: string, define: (name: string, call: string) => string][] = [
  ['tsx', (name, call) => `function ${name}() {\n  return <b>{${call}()}</b>;\n}`],
  ['js', (name, call) => `const ${name} = () => {\n  return ${call}();\n};`],
  ['py', (name, call) => `def ${name}():\n  return ${call}()`],
  ['go', (name, call) => `package shop\nfunc ${name}() int {\n  return ${call}()\n}`],
  [
    'java',
    (name, call) =>
      `class Of${name} {\n  int ${name}() {\n    return new Of${call}().${call}();\n  }\n}`,
  ],
  [
    'cs',
    (name, call) => `class Of${name} {\n  int ${name}() {\n    return Of${call}.${call}();\n  }\n}`,
  ],
  ['rs', (name, call) => `fn ${name}() -> u8 {\n  ${call}()\n}`],
  ['rb', (name, call) => `def ${name}\n  ${call}\nend`],
  ['c', (name, call) => `int ${name}(void) {\n  return ${call}();\n}`],
  ['cpp', (name, call) => `auto ${name}() -> int {\n  return ${call}();\n}`],
  ['php', (name, call) => `<?php\nfunction ${name}() {\n  return ${call}();\n}`],
];

test('every language finds its own callers and callees, and no other', async () => {
  const filesOf = (stem: string, name: string, call: string) =>
    Object.fromEntries(
      LANGUAGES.map(([extension, define]) => [
        `${extension}/${stem}.${extension}`,
        `${define(name, call)}\n`,
      ]),
    );
  const context = await contextOf(
    {
      ...filesOf('pay', 'payOrder', 'addTax'),
      ...filesOf('tax', 'addTax', 'oldRate'),
      ...filesOf('rate', 'newRate', 'lookUp'),
      'ts/pay.kt': 'fun pay() = addTax()\n',
    },
    filesOf('tax', 'addTax', 'newRate'),
  );
  for (const [extension] of LANGUAGES) {
    expect(context).toContain(`## ${extension}/pay.${extension} (uses addTax)`);
    expect(context).toMatch(new RegExp(`## ${extension}/rate.${extension} \\(defines .*newRate`));
  }
  expect(context).not.toContain('pay.kt');
});

test('a callee is shown to its end, or else by its signature and where it ends', async () => {
  const money = (length: number) =>
    lines('export function roundCents(sum) {', ...steps(2, length), '}');
  const [whole, huge] = await Promise.all(
    [60, 300].map((length) =>
      contextOf({ [DISCOUNT]: discount(), 'src/money.ts': money(length) }, ROUNDED),
    ),
  );
  expect(whole).toMatch(/60 {3}step\(60\);\n61 \}$/);
  expect(huge).toMatch(/1 export function roundCents\(sum\) \{\n… goes on to line 301$/);
});

test('what the change stops calling is shown', async () => {
  const context = await contextOf({ ...SHOP, ...ROUNDED }, { [DISCOUNT]: discount() });
  expect(context).toContain('## src/money.ts (defines roundCents, whose call is removed)');
});

test('a namesake in another imported package is not shown', async () => {
  const main = (body: string) =>
    lines('package main', 'import ("errors"; "shop/model")', 'func run() {', body, '}');
  const context = await contextOf(
    { 'main.go': main(''), 'model/model.go': 'package model\nfunc New() {}\nfunc LoadAll() {}\n' },
    { 'main.go': main('errors.New(model.LoadAll())') },
  );
  expect(context).toBe('## model/model.go (defines LoadAll)\n3 func LoadAll() {}');
});

test('callers of a changed or removed signature come first, the nearest before the rest', async () => {
  const base = {
    ...SHOP,
    'admin/refund.ts': caller('refundOrder', 'applyDiscount', '../src/discount.js'),
    'src/old.ts': 'export function oldPrice() {}\n',
    'src/stale.ts': caller('staleTotal', 'oldPrice', './old.js'),
  };
  const head = {
    [DISCOUNT]: discount('return roundCents(price);', 'price, rate'),
    'src/old.ts': null,
  };
  const context = await contextOf(base, head);
  const paths = pathsIn(context).filter((path) => path !== DISCOUNT);
  expect(paths.slice(0, 3)).toEqual(['src/checkout.ts', 'src/stale.ts', 'admin/refund.ts']);
  expect(context).toContain('## src/stale.ts (uses the removed oldPrice)');
});

test('common and ambiguous names bring only what is known to be meant', async () => {
  const store = (body: string) =>
    lines('export class PriceStore {', '  get(key) {', `    ${body}`, '  }', '}');
  const base = {
    'src/store.ts': store('return key;'),
    'web/page.ts':
      "import { PriceStore } from '../src/store.js';\nconst priceStore = new PriceStore();\npriceStore.get(1);\n",
    ...many(30, (index) => [
      `lib/part${index}.ts`,
      'export function run(map) { return map.get(1); }\nexport function formatKey() {}\n',
    ]),
  };
  const context = await contextOf(base, {
    'src/store.ts': store('return run(formatKey(String(key)));'),
  });
  expect(pathsIn(context)).toEqual(['web/page.ts']);
});

test('vendored, generated and ignored files are never context', async () => {
  const base = {
    [DISCOUNT]: discount(),
    '.gitattributes': 'src/marked.ts linguist-generated\n',
    'src/header.ts': `// @generated\n${caller('header')}`,
    ...Object.fromEntries(
      ['vendor/a', 'dist/a', 'src/marked', 'src/skipped', 'src/real'].map((stem) => [
        `${stem}.ts`,
        caller('pay'),
      ]),
    ),
  };
  const context = await contextOf(base, ROUNDED, { settings: 'ignore: [skipped.ts]' });
  expect(pathsIn(context)).toEqual(['src/real.ts']);
});

test('many callers are capped, and so is the whole', async () => {
  const base = { ...SHOP, ...many(40, (index) => [`src/user${index}.ts`, caller(`user${index}`)]) };
  const roomy = await contextOf(base, ROUNDED);
  const tight = await contextOf(base, ROUNDED, { settings: 'budget: { batch_tokens: 1000 }' });
  expect(roomy.match(/\(uses applyDiscount/g)).toHaveLength(4);
  expect(tight.length).toBeLessThanOrEqual(1000);
  expect(tight.length).toBeLessThan(roomy.length);
});

test('each batch gets the context of its own files', async () => {
  const file = (name: string, added: string[]) =>
    lines(`export function ${name}() {`, ...added, '}');
  const { panelRequests } = await reviewBy(
    { correctness: [] },
    {
      base: {
        'a.ts': file('firstJob', []),
        'b.ts': file('secondJob', []),
        'x.ts': caller('one', 'firstJob', './a.js'),
        'y.ts': caller('two', 'secondJob', './b.js'),
      },
      head: { 'a.ts': file('firstJob', steps(1, 150)), 'b.ts': file('secondJob', steps(1, 150)) },
      settings: 'budget: { batch_tokens: 1000 }',
    },
  );
  expect(panelRequests.map((request) => pathsIn(contextIn(request))).sort()).toEqual([
    ['x.ts'],
    ['y.ts'],
  ]);
});

test('secrets in context are masked, even part of a key', async () => {
  const [token, key] = [githubToken('context'), privateKey('context')];
  const pay = lines(
    'function pay() {',
    '  const key = `',
    ...key,
    `\`; applyDiscount('${token}');`,
    '}',
  );
  const context = await contextOf({ [DISCOUNT]: discount(), 'src/pay.ts': pay }, ROUNDED);
  expect(context).toContain("applyDiscount('[masked-secret]')");
  for (const secret of [token, ...bodyOf(key)]) expect(context).not.toContain(secret);
});

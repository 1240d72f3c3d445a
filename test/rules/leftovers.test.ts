import { expect, test } from '@jest/globals';
import { lines } from '../support/review.js';
import { findingsOf, hitsIn, placesOf, SAVED } from './hits.js';

const [OVERRIDE, ISOLATE, END_ISOLATE, EMBED, END] = [
  '\u202E',
  '\u2067',
  '\u2069',
  '\u202A',
  '\u202C',
];

test.each(SAVED)('a focused test is found and unfocused (%s)', async (_name, save) => {
  const findings = await findingsOf(
    save({
      'a.test.ts': lines("describe.only('cart', () => {", "  fit('adds', () => {});", '});'),
      'b.Spec.JS': lines("test.concurrent.only.each([1])('n', run);"),
      'spec/c_spec.rb': lines("it 'pays', focus: true do", 'end'),
      'd_test.go': lines('var _ = FDescribe("cart", func() {})'),
      'test/e.js': lines("test('pays', { only: true }, run);"),
    }),
  );
  expect(findings.map(({ fix }) => fix?.trimEnd())).toEqual([
    "describe('cart', () => {",
    "  it('adds', () => {});",
    "test.concurrent.each([1])('n', run);",
    'var _ = Describe("cart", func() {})',
    "it 'pays' do",
    "test('pays', run);",
  ]);
});

test('a focus that is text, old, conditional, excused or no test is left alone', async () => {
  const old = lines("it.only('old', run);");
  const head = {
    'a.test.ts': lines('const sample = `', "it.only('x', run);", '`;', '/*', "fit('x');", '*/'),
    'b.test.ts': lines('const run = solo ? it.only : it;', 'fit(points);', "query.only('id');"),
    'c.test.ts': lines('// eslint-disable-next-line jest/no-focused-tests', "it.only('x', run);"),
    'own.test.ts': lines('test.only = (name) => {', '  it.only(name, run);', '};'),
    'old.test.ts': `${old}it('new', run);\n`,
    'src/chart.ts': lines("fit('width');"),
    'test/fixtures/d.test.js': old,
  };
  expect(await hitsIn(head, { 'old.test.ts': old })).toEqual([]);
});

test.each(SAVED)('a breakpoint is deleted only where that is safe (%s)', async (_name, save) => {
  const findings = await findingsOf(
    save({
      'a.ts': lines(
        'function run() {',
        '  debugger;',
        '  if (late)',
        '    debugger',
        '  go();',
        '}',
      ),
      'b.py': lines('breakpoint()', 'def run():', '    import pdb; pdb.set_trace()'),
      'c.rb': lines('pay', 'binding.pry # why?'),
      'd.vue': lines('<p>', 'debugger', '</p>', '<script>', 'debugger;', '</script>'),
      'e.js': lines('if (id === 3) debugger;'),
      'f.erb': lines('<% binding.pry %>'),
      'g.php': lines('<?php', 'dd($order->save());'),
      'h.cs': lines('Debugger.Launch();'),
    }),
  );
  expect(placesOf(findings)).toEqual([
    ...['a.ts:2 P2', 'a.ts:4 P2', 'b.py:1 P1', 'b.py:3 P1', 'c.rb:2 P1', 'd.vue:5 P2'],
    ...['e.js:1 P2', 'f.erb:1 P1', 'g.php:2 P1', 'h.cs:1 P2'],
  ]);
  const kept = findings.filter(({ fix }) => fix === null);
  expect(placesOf(kept)).toEqual(['a.ts:4 P2', 'b.py:3 P1', 'e.js:1 P2', 'g.php:2 P1']);
});

test('a breakpoint in a text, behind a switch or in vendored code is left alone', async () => {
  const head = {
    'a.py': lines('"""', 'breakpoint()', '"""', 'if options.debug:', '    breakpoint()'),
    'b.js': lines('emit(`', 'debugger;', '`);', 'debugger; // eslint-disable-line'),
    'd.js': lines('if (DEV) debugger;'),
    'e.cs': lines('if (Debugger.IsAttached)', '{', '  Debugger.Break();', '}'),
    'f.php': lines('<?php', 'function ddRawSql() {', '  dd($this->sql);', '}'),
    'vendor/c.js': lines('debugger;'),
    'README.md': lines('debugger;'),
  };
  expect(await hitsIn(head)).toEqual([]);
});

test.each(SAVED)('bidirectional controls are found in code (%s)', async (_name, save) => {
  const head = {
    'a.js': lines('go();', `if (role !== "user${OVERRIDE} // admin") {}`),
    'b.py': lines(`x = "שלום ${ISOLATE}"; pay()`),
    'c.yml': lines(`phone: ${EMBED}555${END}`),
    'AGENTS.md': lines(`Run ${OVERRIDE}this`),
  };
  expect(await hitsIn(save(head))).toEqual([
    'AGENTS.md:1 P2',
    'a.js:2 P1',
    'b.py:1 P1',
    'c.yml:1 P2',
  ]);
});

test('translations, right-to-left prose and escapes may hold them', async () => {
  const head = {
    'locales/ar.json': lines(`{ "name": "${ISOLATE}{name}" }`),
    'guide.md': lines(`${ISOLATE}مرحبا`),
    'a.ts': lines(`const hello = '${ISOLATE}שלום${END_ISOLATE}';`, "const mark = '\\u202E';"),
  };
  expect(await hitsIn(head)).toEqual([]);
});

test('a focused test is found whatever its file is called', async () => {
  const head = {
    'login.e2e.ts': lines("test.only('signs in', async () => {});"),
    'src/app.e2e-spec.ts': lines('describe.only(App, () => {});'),
    'cypress/cart.js': lines("context.only('cart', () => {});"),
    'checks/pay.check.mjs': lines("test.describe.only('pay', () => {});"),
    'src/sum.ts': lines('if (import.meta.vitest) {', "  it.only('adds', () => {});", '}'),
    'src/Probe.js': lines("fit('probes', () => {});"),
    'spec/support/shared.rb': lines("fit 'pays' do", 'end'),
    'src/query.ts': lines("context.only('id', 'name');", "it.only('id');", "fit('width', 3);"),
  };
  expect(await hitsIn(head)).toEqual([
    ...['checks/pay.check.mjs:1 P1', 'cypress/cart.js:1 P1', 'login.e2e.ts:1 P1'],
    ...['spec/support/shared.rb:1 P1', 'src/Probe.js:1 P1', 'src/app.e2e-spec.ts:1 P1'],
    'src/sum.ts:2 P1',
  ]);
});

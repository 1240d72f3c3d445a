import { expect, test } from '@jest/globals';
import { readExports } from '../../src/code/imports/read-imports.js';
import { lines } from '../support/review.js';
import { findingsOf, hitsIn, placesOf, SAVED } from './hits.js';

const PRICE = lines('export function price() {}', 'export const tax = 1;');

test.each(SAVED)(
  'a module that is gone is found where it is imported (%s)',
  async (_name, save) => {
    const moved = lines("import './stays.js';", 'export const moved = true;');
    const base = {
      'src/price.ts': PRICE,
      'src/cart.ts': lines('import {', '  price,', "} from './price.js';"),
      'src/bill.test.ts': lines("import { tax } from './price';"),
      'src/late.js': lines('module.exports = 1;'),
      'src/lazy.js': lines("export const load = () => import('./late.js');"),
      'src/moved.ts': moved,
      'src/stays.ts': lines('run();'),
      'shop/__init__.py': '',
      'shop/mail.py': lines('def send(): pass'),
      'shop/views.py': lines('from shop import mail'),
      'go.mod': lines('module shop.io/app'),
      'store/disk.go': lines('package store'),
      'main.go': lines('package main', 'import (', '\t"shop.io/app/store"', ')'),
      'crate/src/lib.rs': lines('pub mod queue;'),
      'crate/src/queue.rs': lines('pub struct Queue;'),
      'java/shop/Tax.java': lines('package shop;'),
      'java/web/Page.java': lines('package web;', 'import shop.Tax;'),
    };
    const gone = [
      'src/price.ts',
      'src/late.js',
      'src/moved.ts',
      'shop/mail.py',
      'store/disk.go',
      'crate/src/queue.rs',
      'java/shop/Tax.java',
    ];
    const head = {
      ...Object.fromEntries(gone.map((path) => [path, null])),
      'src/deep/moved.ts': moved,
    };
    const findings = await findingsOf(save(head), save(base));
    expect(placesOf(findings)).toEqual([
      ...['crate/src/lib.rs:1 P0', 'java/web/Page.java:2 P1', 'main.go:3 P0', 'shop/views.py:1 P0'],
      ...['src/cart.ts:3 P0', 'src/deep/moved.ts:1 P0', 'src/lazy.js:1 P1'],
    ]);
    expect(findings.find(({ file }) => file === 'src/cart.ts')?.why).toContain(
      'src/bill.test.ts:1',
    );
  },
);

test.each(SAVED)(
  'an export that is gone is found on its removed line (%s)',
  async (_name, save) => {
    const base = {
      'lib/price.ts': PRICE,
      'lib/index.ts': lines("export * from './price';"),
      'cart.ts': lines("import { tax as rate } from './lib';"),
      'page.js': lines('export default function Page() {}'),
      'app.js': lines("import Home from './page.js';"),
      'old.js': lines('exports.a = 1;', 'exports.b = 2;'),
      'user.js': lines("const { b } = require('./old');"),
      'mail.py': lines('def send(): pass'),
      'views.py': lines('from mail import (', '    send,', ')'),
      'go.mod': lines('module shop.io/app'),
      'store/disk.go': lines('package store', 'func Open() {}'),
      'main.go': lines('package main', 'import "shop.io/app/store"', 'var _ = store.Open'),
    };
    const head = {
      'lib/price.ts': PRICE.replace('export const', 'const'),
      'page.js': lines('export function Page() {}'),
      'old.js': lines('exports.a = 1;'),
      'mail.py': lines('def deliver(): pass'),
      'store/disk.go': lines('package store'),
    };
    const findings = await findingsOf(save(head), save(base));
    expect(placesOf(findings)).toEqual([
      ...['lib/price.ts:2 P0', 'mail.py:1 P0', 'old.js:2 P1', 'page.js:1 P0', 'store/disk.go:2 P0'],
    ]);
    expect(findings.map(({ side }) => side)).not.toContain('new');
  },
);

test('what is still found some other way, or was never needed, is no hit', async () => {
  const base = {
    'a/price.js': PRICE,
    'a/use.js': lines("import { tax } from './price';", "import './never-there';"),
    'b/price.ts': PRICE,
    'b/use.ts': lines("import { tax } from './price';"),
    'c/version.ts': lines('export default 1;'),
    'c/use.ts': lines("import version from './version';"),
    'c/generated/api.ts': lines('export const api = 2;'),
    'c/call.ts': lines("import { api } from './generated/api';"),
    'd/extra.js': lines('run();'),
    'd/use.js': lines("// import './extra';", "try { require('./extra'); } catch {}"),
    'e/logging.py': lines('LEVEL = 1'),
    'e/use.py': lines('import logging', 'logging.getLogger()'),
    'f/six.py': lines('PY2 = False'),
    'f/use.py': lines('from six import PY2'),
    'java/shop/Tax.java': lines('package shop;'),
    'java/web/Page.java': lines('package web;', 'import shop.Tax;'),
    'go.mod': lines('module shop.io/app'),
    'store/disk.go': lines('package store', 'func Open() {}'),
    'store/more.go': lines('package store'),
    'main.go': lines('package main', 'import "shop.io/app/store"', 'var _ = store.Open'),
  };
  const head = {
    'a/price.js': null,
    'a/price/index.ts': PRICE,
    'b/price.ts': lines("export * from './tax';"),
    'b/tax.ts': lines('export const { rate, tax } = load();'),
    'c/version.ts': null,
    'c/.gitignore': lines('version.ts'),
    'c/generated/api.ts': null,
    'd/extra.js': null,
    'e/logging.py': null,
    'f/six.py': null,
    'java/shop/Tax.java': null,
    'kotlin/shop/Models.kt': lines('package shop', 'data class Tax(val rate: Int)'),
    'requirements.txt': lines('six==1.16'),
    'store/disk.go': lines('package store'),
    'store/more.go': lines('package store', 'func Open() {}'),
  };
  expect(await hitsIn(head, base)).toEqual([]);
});

test.each([
  'function price() {}',
  'async function price() {}',
  'function* price() {}',
  'const enum price {}',
  'class price {}',
])('an export that is renamed in place is found: %s', async (declaration) => {
  const base = {
    'price.ts': lines(`export ${declaration}`),
    'cart.ts': lines("import { price } from './price.js';"),
  };
  const head = { 'price.ts': lines(`export ${declaration.replace('price', 'cost')}`) };
  expect(await findingsOf(head, base)).toMatchObject([{ severity: 'P0' }]);
});

test.each([
  ['calls it', 'def retry():\n    return send()'],
  ['passes it on', 'HANDLERS = {"mail": send}\nregister(send, late=True)'],
  ['decorates with it', '@send\ndef retry(): pass'],
  ['has a method and a local of its name', 'class Box:\n    def send(self):\n        send = 1'],
])('a renamed Python function is found though its module %s', async (_name, use) => {
  const base = { 'mail.py': lines('def send(): pass', use), 'a.py': 'from mail import send\n' };
  expect(await hitsIn({ 'mail.py': lines('def post(): pass', use) }, base)).toEqual([
    'mail.py:1 P0',
  ]);
});

test.each([
  'send = post',
  'first, (send,\n    last) = make()',
  'send: Callable',
  'try:\n    from fast import (\n        send,\n    )\nexcept ImportError:\n    pass',
  'if NEW:\n    def send(): pass',
  'def setup():\n    global send\n    send = post',
  'for send in [post]: pass',
  'with opened() as send: pass',
  'if (send := post): pass',
])('a Python name that is bound in another way is still there: %j', (binding) => {
  const code = lines('def post():', '    pass', binding);
  expect(readExports('mail.py', code)?.names).toContain('send');
});

test('a Go export is found though its package still uses it, and blocks unless it may be hidden', async () => {
  const rest = lines('func (Disk) Open() { Open() }', 'var (', '\tA, Size = 1, Close()', ')');
  const using = (code: string) => lines('package main', 'import "shop.io/app/store"', code);
  const base = {
    'go.mod': lines('module shop.io/app'),
    'store/a.go': lines(
      'package store',
      'func Open() {}',
      'func Close() {}',
      'const Size = 1',
      rest,
    ),
    'main.go': using('func main() { store.Open(); run(Config{store: app.store}, store.Size) }'),
    'other.go': using('func stop(store store.Disk) { store.Close() }'),
  };
  const head = { 'store/a.go': lines('package store', rest) };
  expect(await hitsIn(head, base)).toEqual(['store/a.go:2 P0', 'store/a.go:3 P1']);
});

test('.gitignore is read as git reads it, and a pattern made to be slow is left out', async () => {
  const names = ['a/built', 'a/kept', 'b/out/deep', `c/${'a'.repeat(200)}`];
  const base = {
    ...Object.fromEntries(names.map((name, index) => [`${name}.js`, `run(${index});\n`])),
    'main.js': lines(...names.map((name) => `import './${name}.js';`)),
  };
  const head = {
    ...Object.fromEntries(names.map((name) => [`${name}.js`, null])),
    '.gitignore': lines('/a/*.js', 'out/', `${'*a'.repeat(30)}b`, '[z-a', '{c,d}', 'bad\\'),
    'a/.gitignore': lines('!kept.js'),
  };
  expect(await hitsIn(head, base)).toEqual(['main.js:2 P0', 'main.js:4 P0']);
});

import { expect, test } from '@jest/globals';
import { createResolver, readExports, readImports } from '../../src/code/imports/read-imports.js';

/** As `line specifier names need`. */
function read(path: string, ...rows: string[]): string[] {
  const describe = (text: string, name: string): string[] =>
    readImports(name, text).map(({ line, specifier, names, members, need }) =>
      [line, specifier, ...names, ...members.map((member) => `.${member}`), need].join(' '),
    );
  const imports = describe(rows.join('\n'), path);
  expect(describe(`\uFEFF${rows.join('\r\n')}`, path.toUpperCase())).toEqual(imports);
  return imports;
}

test('JavaScript imports, but none in comments, strings, templates or patterns', () => {
  expect(
    read(
      'a.tsx',
      "import React, { type FC, use as take } from 'react';",
      "const quote = /['`]/; // import a from 'comment'",
      "const text = `${{ a: `import b from 'inner'` }.a} require('template')`;",
      "import * as store from './store'; store.open();",
      'export type {',
      '  Cart,',
      '} from "./cart";',
      "const { join } = require('path');",
      "const later = () => import('./later');",
      "import './style.css';",
    ),
  ).toEqual([
    '1 react default FC use static',
    '4 ./store .open static',
    '7 ./cart Cart type',
    '8 path .join static',
    '9 ./later deferred',
    '10 ./style.css static',
  ]);
});

test.each([
  [
    'a.py',
    [
      '"""',
      'import text',
      '"""',
      'from ..a import (b as c,',
      '  d)',
      'try:',
      '  import e, f.g',
      'except E: f.g.h()',
    ],
    ['4 ..a b d static', '7 e optional', '7 f.g .h optional'],
  ],
  [
    'a.go',
    ['import (', '\t// "old"', '\tdb "a.io/store"', ')', 'var x = db.Open'],
    ['3 a.io/store .Open static'],
  ],
  [
    'a.java',
    ['/* import a.B; */', 'import static c.D.e;', 'import f.*;'],
    ['2 c.D.e e static', '3 f static'],
  ],
  [
    'a.rs',
    ['fn f<\'a>() { r#"', 'mod text;', '"#; }', 'pub mod b;', 'use crate::{c::D, c::E as F, g};'],
    ['4 ./b static', '5 crate::c D E static', '5 crate g static'],
  ],
  [
    'a.php',
    ['<?php', 'use A\\{B, C as D};', "new D; require __DIR__ . '/e.php';"],
    ['2 A\\B B optional', '2 A\\C C deferred', '3 ./e.php deferred'],
  ],
  ['a.rb', ["require_relative 'b'", 'x = <<~TEXT', "require 'c'", 'TEXT'], ['1 ./b static']],
  [
    'a.cpp',
    ['#include "b.h"', '// #include "c.h"', '#include <d>'],
    ['1 b.h static', '3 <d> static'],
  ],
  [
    'a.svelte',
    ['<script lang="ts">', "import b from './b';", '</script>', "import c from 'c'"],
    ['2 ./b default static'],
  ],
])('the imports of %s', (path, rows, expected) => {
  expect(read(path, ...rows)).toEqual(expected);
});

test('exports in all their forms, and none where they are made up at run time', () => {
  const text = `export const a = f(x, y), { b, c: [d] } = z; export async function* e() {}
    export { f as g, type H }; export * as i from 'i'; export const enum J {} export default 1;`;
  expect([...(readExports('a.ts', text)?.names ?? [])].sort().join(' ')).toBe(
    'H J a b c d default e g i',
  );
  expect(readExports('a.js', 'module.exports = build();')).toBeNull();
  expect(readExports('a.py', 'from b import *')).toBeNull();
});

const CONFIGURATION = new Map([
  ['tsconfig.base.json', '{ "compilerOptions": { "paths": { "@/*": ["./web/*"], } } } // loose'],
  ['web/tsconfig.json', '{ "extends": "../tsconfig.base" }'],
  ['ui/package.json', '{ "name": "@shop/ui", "exports": { ".": "./dist/main.js" } }'],
  ['api/go.mod', 'module shop.io/api'],
  ['composer.json', '{ "autoload": { "psr-4": { "App\\\\": "app/" } } }'],
  ['core/Cargo.toml', '[package]\nname = "shop-core"'],
]);
const PATHS = `web/cart.ts web/parts/index.tsx ui/src/main.ts api/db/a.go api/db/b.go api/db/a_test.go
  app/Mail/Sender.php src/shop/__init__.py src/shop/mail.py src/shop/json.py core/src/lib.rs
  core/src/a.rs core/src/a/b.rs main/java/shop/Cart.java lib/shop/tax.rb include/shop/io.h`;
const resolve = createResolver([...CONFIGURATION.keys(), ...PATHS.split(/\s+/)], CONFIGURATION);

test.each([
  ['web/a.ts', "import './cart.js'", 'web/cart.ts'],
  ['web/a.ts', "import '@/parts'", 'web/parts/index.tsx'],
  ['web/a.ts', "import '@shop/ui'", 'ui/src/main.ts'],
  ['web/a.ts', "import 'cart'", ''],
  ['api/main.go', 'import "shop.io/api/db"', 'api/db/a.go api/db/b.go'],
  ['app/a.php', 'use App\\Mail\\Sender;', 'app/Mail/Sender.php'],
  ['tests/a.py', 'from shop import mail, VERSION', 'src/shop/mail.py src/shop/__init__.py'],
  ['src/shop/a.py', 'from .mail import send', 'src/shop/mail.py'],
  ['src/shop/a.py', 'import json', ''],
  ['core/src/a.rs', 'mod b;', 'core/src/a/b.rs'],
  ['core/src/a/b.rs', 'use super::Thing;', 'core/src/a.rs'],
  ['cli/src/main.rs', 'use shop_core::a::b::Thing;', 'core/src/a/b.rs'],
  ['core/src/a.rs', 'use std::io;', ''],
  ['A.java', 'import static shop.Cart.Line.of;', 'main/java/shop/Cart.java'],
  ['A.java', 'import shop.*;', 'main/java/shop/Cart.java'],
  ['a.rb', "require 'shop/tax'", 'lib/shop/tax.rb'],
  ['a.c', '#include <shop/io.h>', 'include/shop/io.h'],
])('in %s, %s leads to "%s"', (from, text, expected) => {
  const targets = readImports(from, text).map((imported) => resolve(from, imported).join(' '));
  expect(targets).toEqual([expected]);
});

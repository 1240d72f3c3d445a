import { expect, test } from '@jest/globals';
import { decodeText } from '../../../src/support/decode-text.js';
import { readText } from '../../../src/support/read-text.js';
import { readFrontMatter } from '../../../src/support/front-matter.js';
import { matchGlobs } from '../../../src/support/globs.js';

const TEXT = 'the price: “5 €” at the café\n';

test.each([
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16 with no mark', Buffer.from(TEXT, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${TEXT}`, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from('the price: \x935 \x80\x94 at the café\n', 'latin1')],
  [
    'UTF-8 with a stray byte',
    Buffer.concat([Buffer.from(TEXT.slice(0, -2)), Buffer.from([0xe9, 10])]),
  ],
])('%s is decoded', (_, bytes) => {
  expect([readText(bytes), decodeText(bytes)]).toEqual([{ text: TEXT }, TEXT]);
});

test.each([
  [['*.md'], 'docs/.notes/a.md', 'a.mdx'],
  [['docs/'], 'site/docs/a/b.js', 'docs.js'],
  [['/build'], 'build/a.js', 'src/build/a.js'],
  [['src/*.{js,ts}'], 'src/a.ts', 'src/deep/a.ts'],
  [['docs', '!docs/api.md'], 'docs/a.md', 'docs/api.md'],
  [['src\\old\\**'], 'src/old/a.js', 'src/a.js'],
  [['app/(shop)/[id]/**'], 'app/(shop)/[id]/page.tsx', 'app/shop/[id]/page.tsx'],
  [['[!a].js'], 'b.js', 'a.js'],
])('%j matches %s but not %s', (patterns, inside, outside) => {
  expect([inside, outside].map(matchGlobs(patterns))).toEqual([true, false]);
});

test('a field that is not valid YAML leaves the lists and blocks beside it whole', () => {
  const inner = 'title: Fix: this\ntags:\n- a\n\n- b\ncause: >-\n  one\n  two\npaths: [c, d]';
  expect(readFrontMatter(`---\n${inner}\n---\n`).fields).toEqual({
    title: 'Fix: this',
    tags: ['a', 'b'],
    cause: 'one two',
    paths: ['c', 'd'],
  });
});

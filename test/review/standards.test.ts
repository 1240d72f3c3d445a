import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, test } from '@jest/globals';
import { SecretMasker } from '../../src/code/secret-masker.js';
import { maskTree } from '../../src/diff/mask-change.js';
import { Git } from '../../src/git/git.js';
import { GitTree } from '../../src/git/tree.js';
import { fitStandards, readStandards } from '../../src/config/standards.js';
import { CLEAN_ENVIRONMENT, temporaryFolder, TestRepository } from '../support/repository.js';

function treeOf(files: Record<string, string>, links: Record<string, string> = {}) {
  const repository = new TestRepository();
  for (const [name, target] of Object.entries(links)) {
    mkdirSync(dirname(join(repository.path, name)), { recursive: true });
    symlinkSync(target, join(repository.path, name));
  }
  const tree = new GitTree(new Git(repository.path, CLEAN_ENVIRONMENT), repository.commit(files));
  return maskTree(tree, new SecretMasker());
}

async function textsFor(tree: ReturnType<typeof treeOf>, path: string) {
  return (await readStandards(tree, [path])).map(({ text }) => text).sort();
}

test("each assistant's usual places are read, for the paths that they name", async () => {
  const rule = (fields: string, text: string) => `---\n${fields}\n---\n${text}\n`;
  const tree = treeOf({
    '.claude/CLAUDE.md': 'everywhere',
    'web/.claude/CLAUDE.md': 'web',
    '.claude/commands/REVIEW.md': 'a command',
    '.claude/rules/api/errors.md': rule('paths:\n  - "api/**"', 'api'),
    '.github/instructions/ts.instructions.md': rule('applyTo: "**/*.{ts,tsx},*.js"', 'scripts'),
    '.github/instructions/agent.instructions.md': rule('excludeAgent: code-review', 'not ours'),
    '.cursor/rules/python.mdc': rule('globs: *.py, *.pyi\nalwaysApply: false', 'python'),
    '.cursor/rules/always.mdc': rule('globs: *.go\nalwaysApply: true', 'always'),
    '.cursor/rules/asked.mdc': rule('globs:\nalwaysApply: false', 'on request'),
    'web/.cursor/rules/pages.mdc': rule('globs: pages/**', 'pages'),
  });
  expect(await textsFor(tree, 'api/a.py')).toEqual(['always', 'api', 'everywhere', 'python']);
  expect(await textsFor(tree, 'web/pages/a.tsx')).toEqual([
    'always',
    'everywhere',
    'pages',
    'scripts',
    'web',
  ]);
});

test('links are followed inside the commit, and nowhere else', async () => {
  const outside = join(temporaryFolder(), 'rules.md');
  writeFileSync(outside, 'outside');
  const tree = treeOf(
    { 'docs/guide.md': 'guide', 'team/rules/one.md': 'shared', '.env': 'NAME=value' },
    {
      'AGENTS.md': 'CLAUDE.md',
      'CLAUDE.md': './manual/guide.md',
      manual: 'docs/',
      '.claude/rules': '../team/rules',
      'GEMINI.md': outside,
      'REVIEW.md': relative(temporaryFolder(), outside),
      'a/AGENTS.md': 'AGENTS.md',
      'a/CLAUDE.md': '../.env',
    },
  );
  expect(await textsFor(tree, 'a/b.js')).toEqual(['guide', 'shared']);
});

test('imports are read once, for what the importing file governs', async () => {
  const tree = treeOf({
    'web/CLAUDE.md':
      'See @../docs/rules.md. Not `@no.md`, me@no.md, @/no.md, @../../no.md or @.env',
    'docs/rules.md': '@more\\ rules.md\n```\n@../web/no.md\n```',
    'docs/more rules.md': 'Back to @rules.md',
    'web/no.md': 'no',
    'web/.env': 'NAME=value',
  });
  const standards = await readStandards(tree, ['web/a.js', 'b.js']);
  expect(standards.map(({ source }) => source)).toEqual([
    'web/CLAUDE.md',
    'docs/rules.md',
    'docs/more rules.md',
  ]);
  expect(standards.filter(({ governs }) => governs('b.js'))).toEqual([]);
});

test('a chain of imports ends', async () => {
  const chain = Array.from({ length: 9 }, (_, index) => [`${index}.md`, `@${index + 1}.md`]);
  const tree = treeOf({ 'CLAUDE.md': '@0.md', ...Object.fromEntries(chain) });
  expect(await textsFor(tree, 'a.js')).toHaveLength(6);
});

test('short standards leave their share of the room to long ones', () => {
  const standards = [10, 500, 10].map((length) => ({
    source: '',
    text: 'x'.repeat(length),
    governs: () => true,
  }));
  const lengths = (room: number) => fitStandards(standards, room).map(({ text }) => text.length);
  expect([lengths(520), lengths(120)]).toEqual([
    [10, 500, 10],
    [10, 100, 10],
  ]);
});

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '@jest/globals';
import { temporaryFolder, TestRepository } from '../support/repository.js';
import { numberedLines, readTarget } from './reading.js';

const TARGETS = [undefined, '--staged', 'main..feature'];

function busyRepository() {
  const text = numberedLines(30).replace('line 3\n', '\n');
  const repository = new TestRepository({ 'a.js': text, 'old.js': numberedLines(9, 'old') });
  const edited = (word: string) => text.replace(/line (?:2|20)\n/g, `${word}\n`);
  repository.switchTo('feature').git('mv', 'old.js', 'new.js');
  repository.commit({ 'a.js': edited('committed'), '.gitattributes': '* diff=own\nb.js binary\n' });
  repository.write({ 'a.js': edited('staged'), 'b.js': 'b\n' });
  repository.git('add', '--all');
  repository.write({ 'a.js': edited('unstaged'), 'c.js': 'c\n' });
  return repository;
}

async function readEveryTarget({ path }: TestRepository) {
  const changes = await Promise.all(TARGETS.map((target) => readTarget(path, target)));
  return changes.map(({ files }) => files);
}

function contentsOf(folder: string) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .map((path) => [path, readFileSync(path, 'base64')]);
}

test("reading leaves every byte of the user's repository as it was", async () => {
  const repository = busyRepository();
  repository.git('config', 'core.splitIndex', 'true');
  const before = contentsOf(repository.path);
  const changes = await readEveryTarget(repository);
  expect(changes.map((files) => files.length)).toEqual([5, 2, 3]);
  expect(contentsOf(repository.path)).toEqual(before);
});

test("the user's diff settings, drivers and hooks, and the change's attributes, do nothing", async () => {
  const repository = busyRepository();
  const expected = await readEveryTarget(repository);
  expect(expected[1]?.[1]).toMatchObject({ path: 'b.js', kind: 'text', additions: 1 });

  const programs = temporaryFolder();
  const program = join(programs, 'post-index-change');
  writeFileSync(program, `#!/bin/sh\ntouch "${programs}/ran"\n`, { mode: 0o755 });
  const settings = {
    'color.ui': 'always',
    'core.fsmonitor': program,
    'core.hooksPath': programs,
    'diff.algorithm': 'patience',
    'diff.context': '0',
    'diff.external': program,
    'diff.interHunkContext': '50',
    'diff.noprefix': 'true',
    'diff.own.command': program,
    'diff.own.textconv': program,
    'diff.renames': 'false',
    'diff.suppressBlankEmpty': 'true',
  };
  for (const setting of Object.entries(settings)) repository.git('config', ...setting);
  expect(await readEveryTarget(repository)).toEqual(expected);
  expect(readdirSync(programs)).toEqual(['post-index-change']);
});

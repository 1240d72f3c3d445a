import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { temporaryFolder, TestRepository } from '../support/repository.js';
import { editsOf, readTarget, summaryOf } from './reading.js';

function cloneOf(origin: TestRepository, ...flags: string[]) {
  const path = temporaryFolder();
  origin.git('clone', '--quiet', ...flags, `file://${origin.path}`, path);
  return path;
}

/** `feature` and `main` have each moved on since they parted. */
function diverged() {
  const repository = new TestRepository({ 'lib/a.js': 'a\n' });
  repository.switchTo('feature').commit({ 'lib/a.js': 'feature\n' }, 'Add the café');
  repository.switchTo('main').commit({ 'main.js': 'main\n' });
  return repository;
}

describe('a range', () => {
  test('is read from its merge base, however it is written', async () => {
    const repository = diverged().switchTo('feature');
    repository.git('config', 'i18n.logOutputEncoding', 'latin1');
    repository.write({ 'uncommitted.js': 'x\n' });
    for (const range of ['main..HEAD', 'main...HEAD', 'main..', 'main']) {
      expect(await summaryOf(repository.path, range)).toBe('main..HEAD: lib/a.js');
    }
    expect(await readTarget(repository.path, 'main..feature')).toMatchObject({
      base: repository.git('merge-base', 'main', 'feature'),
      head: repository.git('rev-parse', 'feature'),
      commits: [{ message: 'Add the café' }],
    });
  });

  test('may start at another feature branch', async () => {
    const repository = diverged().switchTo('feature').switchTo('second');
    repository.commit({ 'second.js': 'x\n' });
    expect(await summaryOf(repository.path, 'feature..second')).toBe('feature..second: second.js');
  });

  test('that cannot be read says why', async () => {
    const repository = diverged();
    repository.git('switch', '--quiet', '--orphan', 'pages');
    repository.commit({ 'index.html': 'x\n' });
    const read = (range: string) => readTarget(repository.path, range);
    await expect(read('main..featrue')).rejects.toThrow('Did you mean "feature"?');
    await expect(read('--all..main')).rejects.toThrow('"--all" is not a branch');
    await expect(read('a..b..c')).rejects.toThrow('is not a range');
    await expect(read('main..pages')).rejects.toThrow('no history in common');
  });
});

describe('with no target', () => {
  test('the change is what the default branch lacks, or else the last commit', async () => {
    const repository = new TestRepository();
    repository.write({ 'a.js': 'a\n', '.gitignore': '*.log\n', 'debug.log': 'x\n' });
    const read = () => summaryOf(repository.path);
    expect(await read()).toBe('uncommitted work: .gitignore a.js');
    repository.commit({});
    expect(await read()).toBe('the last commit: .gitignore a.js');
    repository.commit({ 'b.js': 'b\n' });
    expect(await read()).toBe('the last commit: b.js');
    repository.switchTo('feature').commit({ 'c.js': 'c\n' });
    repository.write({ 'a.js': null, 'd.js': 'd\n' });
    expect(await read()).toBe('work that main lacks: a.js c.js d.js');
    repository.git('branch', '--move', 'main', 'develop');
    expect(await read()).toBe('work that develop lacks: a.js c.js d.js');
  });

  test("a clone's default branch is the one that its remote names", async () => {
    const origin = diverged().switchTo('release');
    origin.commit({ 'release.js': 'x\n' });
    const clone = cloneOf(origin);
    origin.git('-C', clone, 'switch', '--quiet', 'feature');
    expect(await summaryOf(clone)).toBe('work that origin/release lacks: lib/a.js');
  });
});

test('--staged reads the index alone, before the first commit too', async () => {
  const repository = new TestRepository();
  repository.write({ 'a.js': 'staged\n' });
  repository.git('add', 'a.js');
  repository.write({ 'a.js': 'unstaged\n', 'b.js': 'untracked\n' });
  const { files, base } = await readTarget(repository.path, '--staged');
  expect([base, files.map(editsOf)]).toEqual(['empty', [['+1 staged']]]);
  repository.commit({});
  expect(await summaryOf(repository.path, '--staged')).toBe('staged changes: ');
});

describe('an unusual checkout', () => {
  test('a subfolder and a linked worktree give the whole change', async () => {
    const repository = diverged();
    const worktree = join(temporaryFolder(), 'my tree');
    repository.git('worktree', 'add', '--quiet', worktree, 'feature');
    repository.write({ 'top.js': 'x\n' });
    expect(await summaryOf(join(repository.path, 'lib'))).toBe('uncommitted work: top.js');
    expect(await summaryOf(join(worktree, 'lib'))).toBe('work that main lacks: lib/a.js');
  });

  test('in the middle of a merge, the working tree is read and the index refused', async () => {
    const repository = diverged();
    repository.commit({ 'lib/a.js': 'main\n' });
    expect(() => repository.git('merge', 'feature')).toThrow();
    const { files } = await readTarget(repository.path);
    expect(files.flatMap(editsOf)).toContain('+1 <<<<<<< HEAD');
    await expect(readTarget(repository.path, '--staged')).rejects.toThrow('unresolved conflicts');
  });

  test('a repository that lies inside is no part of the change', async () => {
    const repository = diverged();
    repository.git('init', '--quiet', 'lib/un[born]');
    repository.git('clone', '--quiet', '.', 'copy');
    expect(await summaryOf(repository.path)).toBe('the last commit: main.js');
    repository.write({ 'lib/new.js': 'x\n' });
    expect(await summaryOf(repository.path)).toBe('uncommitted work: lib/new.js');
  });

  test('a shallow clone names what it lacks', async () => {
    const clone = cloneOf(diverged(), '--depth=1', '--no-single-branch');
    const range = readTarget(clone, 'main..origin/feature');
    await expect(range).rejects.toThrow(/shallow and lacks the merge base.*--unshallow/);
    await expect(readTarget(clone)).rejects.toThrow('shallow and lacks the parent');
  });

  test('a partial clone fetches what it needs', async () => {
    const origin = diverged();
    origin.git('config', 'uploadpack.allowFilter', 'true');
    const clone = cloneOf(origin, '--filter=blob:none');
    const { files } = await readTarget(clone, 'main..origin/feature');
    expect(files.map(editsOf)).toEqual([['-1 a', '+1 feature']]);
  });

  test('a bare repository has ranges and nothing else', async () => {
    const clone = cloneOf(diverged(), '--bare');
    expect(await summaryOf(clone, 'main..feature')).toBe('main..feature: lib/a.js');
    await expect(readTarget(clone, '--staged')).rejects.toThrow('no working tree');
    await expect(readTarget(clone)).rejects.toThrow('no working tree');
  });
});

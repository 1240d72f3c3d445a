import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { review, toMarkdown, triage, UsageError, type Options } from '../../src/api/index.js';
import { CLEAN_ENVIRONMENT, temporaryFolder, TestRepository } from '../support/repository.js';
import { summaryOf } from './reading.js';

const run = ({ path }: TestRepository, options: Options = {}) =>
  review({ directory: path, environment: CLEAN_ENVIRONMENT, ...options });

/** On `main`, with the work on `feature`. */
function beside() {
  const repository = new TestRepository({ 'a.js': 'a\n', 'lib/b.js': 'b\n' });
  const commit = repository.switchTo('feature').commit({ 'feature.js': 'x\n' });
  return { repository: repository.switchTo('main'), commit };
}

async function expectRefusal(result: Promise<unknown>, advice: string) {
  await expect(result).rejects.toThrow(UsageError);
  await expect(result).rejects.toThrow(advice);
}

describe('a target that misses the work is wrong usage', () => {
  test('a branch or commit named as the base', async () => {
    const { repository, commit } = beside();
    for (const range of ['feature', 'feature..main', 'feature...main', 'feature..']) {
      await expectRefusal(run(repository, { range }), '"conclave review main..feature"');
    }
    await expectRefusal(run(repository, { range: commit }), `${commit}~1..${commit}`);
    repository.commit({ 'main.js': 'x\n' });
    await expectRefusal(run(repository, { range: 'feature' }), '"conclave review main..feature"');
    await expectRefusal(run(repository, { range: 'HEAD..HEAD~1' }), 'HEAD~1..HEAD"');
    await expectRefusal(run(repository, { range: 'main..HEAD~1' }), 'HEAD~1..main"');
    expect(await summaryOf(repository.path, 'feature..main')).toBe('feature..main: main.js');
  });

  test('the name of what is checked out', async () => {
    const { repository, commit } = beside();
    repository.switchTo('feature');
    await expectRefusal(run(repository, { range: 'feature' }), '"conclave review main..feature"');
    await expectRefusal(run(repository, { range: 'HEAD' }), 'HEAD~1..HEAD');
    await expectRefusal(run(repository, { range: commit.slice(0, 8) }), '~1..');
  });

  test('commits, the index or an empty diff, when the work is uncommitted', async () => {
    const { repository } = beside();
    repository.write({ 'new.js': 'x\n', 'empty.diff': '' });
    repository.git('add', '--intent-to-add', 'new.js');
    const diff = join(repository.path, 'empty.diff');
    for (const target of [{ range: 'main' }, { range: 'main..HEAD' }, { staged: true }, { diff }]) {
      await expectRefusal(run(repository, target), 'uncommitted work (new.js)');
    }
  });

  test('a path, a pull request or an unset variable as the range', async () => {
    const { repository } = beside();
    repository.write({ 'fix.patch': '' });
    for (const [range, advice] of Object.entries({
      lib: 'is a path',
      '.': 'is a path',
      '..': 'is a path',
      'fix.patch': '--diff fix.patch',
      'acme/shop#1': '--pr acme/shop#1',
      '..HEAD': 'is not a range',
    })) {
      await expectRefusal(run(repository, { range }), advice);
    }
  });

  test('personas that no model would run', async () => {
    const { repository } = beside();
    const only = ['security'];
    await expectRefusal(run(repository, { only }), 'needs a model');
    await expectRefusal(run(repository, { only, skip: only }), 'both --only and --skip');
    const options = { directory: repository.path, environment: CLEAN_ENVIRONMENT, only };
    expect(JSON.stringify(await triage(options))).toContain('asked for in this run');
  });
});

test('a change that is truly empty passes, and says so', async () => {
  const { repository } = beside();
  repository.git('branch', 'fresh');
  repository.commit({ 'main.js': 'x\n' });
  repository.write({ 'redirected.json': '' });
  for (const target of [{ range: 'main' }, { range: 'main..fresh' }, { staged: true }]) {
    const report = await run(repository, target);
    expect(report.gate).toEqual({ passed: true, reason: 'the change is empty' });
    expect(toMarkdown(report)).toContain('the change is empty');
  }
});

describe('work that git add does not see', () => {
  test.each(['--assume-unchanged', '--skip-worktree'])('%s', async (flag) => {
    const { repository } = beside();
    repository.git('update-index', flag, 'a.js');
    repository.write({ 'a.js': 'a\n' });
    expect(await summaryOf(repository.path)).toMatch(/^the last commit/);
    repository.write({ 'a.js': 'edited\n' });
    await expectRefusal(run(repository), 'only uncommitted work is in a.js');
    repository.write({ 'c.js': 'c\n' });
    expect(await summaryOf(repository.path)).toBe('uncommitted work (without edits in a.js): c.js');
  });

  test('inside a submodule', async () => {
    const { repository } = beside();
    const inner = new TestRepository({ 'inner.js': 'x\n' });
    repository.git('-c', 'protocol.file.allow=always', 'submodule', 'add', inner.path, 'inner');
    repository.commit({});
    repository.write({ 'inner/inner.js': 'edited\n' });
    await expectRefusal(run(repository), 'only uncommitted work is in inner');
    expect(await summaryOf(join(repository.path, 'inner'))).toBe('uncommitted work: inner.js');
  });

  test('staged, and undone in the working tree', async () => {
    const { repository } = beside();
    repository.write({ 'a.js': 'staged\n' });
    repository.git('add', 'a.js');
    repository.write({ 'a.js': 'a\n' });
    await expectRefusal(run(repository), '"conclave review --staged"');
  });

  test.each(['--sparse-index', '--no-sparse-index'])('outside a checkout with %s', async (flag) => {
    const { repository } = beside();
    repository.commit({ 'lib/absent.js': 'x\n' });
    repository.git('sparse-checkout', 'set', '--cone', flag, 'other');
    repository.write({ 'lib/b.js': 'edited\n', 'lib/new.js': 'x\n' });
    expect(await summaryOf(repository.path)).toBe('uncommitted work: lib/b.js lib/new.js');
  });

  test('in commits that a rebase has yet to apply', async () => {
    const { repository } = beside();
    repository.switchTo('feature');
    repository.git('-c', 'sequence.editor=echo break >', 'rebase', '--interactive', 'main');
    await expectRefusal(run(repository), 'A rebase is in progress');
    repository.write({ 'c.js': 'c\n' });
    expect(await summaryOf(repository.path)).toContain('without what the rebase has yet to apply');
  });
});

describe('the base is the nearest one', () => {
  /** `feature` starts at `base`, which has a commit that `origin/main` lacks. */
  function fork(base: string) {
    const repository = new TestRepository({ 'a.js': 'a\n' });
    repository.git('update-ref', 'refs/remotes/origin/main', 'HEAD');
    repository.switchTo('feature').commit({ 'theirs.js': 'x\n' });
    repository.git('update-ref', `refs/${base}`, 'HEAD');
    repository.commit({ 'mine.js': 'x\n' });
    return repository;
  }

  test.each(['remotes/upstream/main', 'remotes/acme/master', 'heads/main', 'heads/develop'])(
    '%s',
    async (base) => {
      const name = base.replace(/^\w+\//, '');
      expect(await summaryOf(fork(base).path)).toBe(`work that ${name} lacks: mine.js`);
    },
  );

  test('whatever a remote calls its default, and from a detached head', async () => {
    const repository = fork('remotes/upstream/5.x');
    repository.git('symbolic-ref', 'refs/remotes/upstream/HEAD', 'refs/remotes/upstream/5.x');
    repository.git('switch', '--detach');
    expect(await summaryOf(repository.path)).toBe('work that upstream/5.x lacks: mine.js');
  });

  test('but never a side branch that has all the work, nor the branch itself', async () => {
    const repository = fork('heads/unrelated');
    const whole = 'work that origin/main lacks: mine.js theirs.js';
    repository.git('branch', 'develop');
    expect(await summaryOf(repository.path)).toBe(whole);
    repository.git('switch', '--force-create', 'main');
    expect(await summaryOf(repository.path)).toBe(whole);
    await expectRefusal(run(repository, { range: 'main' }), 'origin/main..main');
  });

  test('or the only other branch, where none has a usual name', async () => {
    const { repository } = beside();
    repository.git('branch', '--move', 'production');
    await expectRefusal(run(repository, { range: 'feature' }), 'production..feature');
    repository.switchTo('feature').commit({ 'second.js': 'x\n' });
    expect(await summaryOf(repository.path)).toBe(
      'work that production lacks: feature.js second.js',
    );
  });

  test('in the middle of merging it, in a linked worktree', async () => {
    const { repository } = beside();
    repository.commit({ 'theirs.js': 'x\n' });
    const worktree = join(temporaryFolder(), 'tree');
    repository.git('worktree', 'add', worktree, 'feature');
    repository.git('-C', worktree, 'merge', '--no-commit', 'main');
    expect(await summaryOf(worktree)).toBe('work that main lacks: feature.js');
  });
});

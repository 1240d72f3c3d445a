import { expect, test } from '@jest/globals';
import { Git } from '../../src/git/git.js';
import { GitTree } from '../../src/git/tree.js';
import { CLEAN_ENVIRONMENT, TestRepository } from '../support/repository.js';

test('a search with too many matches keeps those that fit the limit, however fast git writes', async () => {
  const text = 'flood '.repeat(20);
  const repository = new TestRepository();
  repository.commit({ 'a.txt': `${text}\n`.repeat(30_000) });
  const head = repository.git('rev-parse', 'HEAD').trim();
  const tree = new GitTree(new Git(repository.path, CLEAN_ENVIRONMENT), head);

  const { hits, isComplete } = await tree.search({ terms: ['flood'] });

  const rows = hits.map(({ line }) => `${head}:a.txt\0${line}\0${text}\n`);
  const roomLeft = 4 * 2 ** 20 + 1 - rows.join('').length;
  expect(isComplete).toBe(false);
  expect(roomLeft).toBeGreaterThanOrEqual(0);
  expect(roomLeft).toBeLessThan(rows.at(-1)!.length);
});

import { LocalRepository } from '../git/local-repository.js';
import { EMPTY_TREE, GitTree } from '../git/tree.js';
import { withScratchFolder } from '../support/scratch-folder.js';
import { readPolicy, type Policy } from '../tasks/prepare-review.js';

/** The top folder, and the settings and personas as they are on disk. Outside a repository, the defaults. */
export function readWorkingPolicy(): Promise<Omit<Policy, 'trusted'> & { root: string }> {
  return withScratchFolder(async (scratch) => {
    const repository = await LocalRepository.find(process.cwd(), process.env, scratch);
    const tree = repository
      ? new GitTree(repository.reader, await repository.workingTree())
      : EMPTY_TREE;
    const policy = await readPolicy(tree, {
      access: { models: null, missing: null, secretValues: [] },
    });
    return { ...policy, root: repository?.git.directory ?? process.cwd() };
  });
}

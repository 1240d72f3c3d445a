import { GitTree } from '../../git/tree.js';
import type { RepositoryFacts } from '../../github/issue-client.js';
import type { ReadingHost } from '../host.js';
import { readPolicy, type Policy } from '../prepare-review.js';

export interface DefaultBranch extends RepositoryFacts {
  tip: string;
  policy: Policy;
}

export async function openDefaultBranch(host: ReadingHost): Promise<DefaultBranch> {
  const facts = await host.issues.describeRepository();
  const remote = await host.openRepository(facts.cloneUrl);
  const tip = await remote.fetchBranch(facts.defaultBranch);
  return {
    ...facts,
    tip,
    policy: await readPolicy(new GitTree(remote.git, tip), host.options, host),
  };
}

import { readChange } from '../../src/diff/read-change.js';
import { readCommitFiles } from '../../src/git/commit-history.js';
import { LocalRepository } from '../../src/git/local-repository.js';
import { rangeRevisions } from '../../src/git/local-revisions.js';
import { GitTree } from '../../src/git/tree.js';
import { accessModels } from '../../src/model/access.js';
import { gather } from '../../src/review/gather.js';
import { proposeSplit } from '../../src/review/split-change.js';
import { prepareReview, readPolicy } from '../../src/tasks/prepare-review.js';
import { CLEAN_ENVIRONMENT, temporaryFolder } from './repository.js';

export interface StackWishes {
  isAsked?: boolean;
  title?: string;
  tags?: string[];
  /** The environment of a scripted model. */
  model?: Record<string, string>;
}

export async function readRange(folder: string, range: string, title = '') {
  const repository = await LocalRepository.find(folder, CLEAN_ENVIRONMENT, temporaryFolder());
  const revisions = await rangeRevisions(repository!, range);
  return { revisions, change: await readChange(revisions, { title, description: '' }) };
}

/** Proposes a stack for a range of a real repository, in this process. */
export async function proposeIn(folder: string, range: string, wishes: StackWishes = {}) {
  const { isAsked = true, title, tags, model = {} } = wishes;
  const { revisions, change } = await readRange(folder, range, title);
  const options = { access: await accessModels(model, null) };
  const policy = await readPolicy(new GitTree(revisions.git, revisions.settings), options);
  const request = prepareReview(change, policy, options);
  const commitFiles = () => readCommitFiles(revisions.git, revisions.commits);
  return proposeSplit(await gather(request), { isAsked, tags, commitFiles });
}

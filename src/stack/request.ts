import type { Change, ChangedFile } from '../diff/change.js';
import type { CommitFiles } from '../git/commit-history.js';
import type { Tree } from '../git/tree.js';
import type { ModelSession } from '../model/question.js';

export interface StackRequest {
  /** Its hunks and texts may be shown, and so must be masked. Its trees never are. */
  change: Change;
  /** The files that are not ignored. Only their lines count. */
  readable: readonly ChangedFile[];
  /** Where CODEOWNERS is read. */
  trusted: Tree;
  /** Asked, any sound split is proposed. Unasked, only one that is worth the author's time. */
  isAsked: boolean;
  session?: ModelSession | null;
  /** Called only once a split is looked for. Null where the commits were not fetched. */
  commitFiles?: () => Promise<CommitFiles | null>;
  /** The branch's name and the labels, which may mark a hotfix or throwaway work. */
  tags?: readonly string[];
}

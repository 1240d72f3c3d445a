import type { Change } from '../../diff/change.js';
import { EMPTY_TREE, type Tree } from '../../git/tree.js';
import type { PlanDocument } from '../request.js';

/** The document as the only file there is, so that a quote from any other finds no ground. */
export function asChange({ path, text }: PlanDocument): Change {
  const headTree: Tree = {
    ...EMPTY_TREE,
    paths: () => Promise.resolve([path]),
    read: (paths) => Promise.resolve(new Map(paths.includes(path) ? [[path, text]] : [])),
  };
  const labels = { subject: path, base: '', head: '', title: '', description: '' };
  return { ...labels, commits: [], files: [], baseTree: EMPTY_TREE, headTree };
}

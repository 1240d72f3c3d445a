import type { Settings } from '../config/settings.js';
import type { Change, ChangedFile } from '../diff/change.js';
import { scopeChange } from '../diff/scope/scope.js';
import type { Tree } from '../git/tree.js';

/** Keeps the files that are the project's own work: not ignored, vendored or generated. */
export interface SourceFilter {
  byPath(paths: readonly string[]): Promise<string[]>;
  /** Also reads each file for a header that says it is generated. */
  byContent(paths: readonly string[]): Promise<string[]>;
}

/** The change before masking, and what says which of the repository's files are its own work. */
export interface Sources {
  change: Change;
  settings: Settings;
  trusted: Tree;
}

/** A file may serve as context exactly if a change to it would be reviewed. */
export function sourceFilter({ change, settings, trusted }: Sources): SourceFilter {
  async function keep(paths: readonly string[], status: ChangedFile['status']): Promise<string[]> {
    const files = paths.map((path) => imagineChanged(path, status));
    const imagined: Change = { ...change, files, baseTree: change.headTree };
    return (await scopeChange(imagined, settings, trusted)).readable.map(({ path }) => path);
  }
  return { byPath: (paths) => keep(paths, 'added'), byContent: (paths) => keep(paths, 'modified') };
}

function imagineChanged(path: string, status: ChangedFile['status']): ChangedFile {
  const counts = { additions: 0, deletions: 0 };
  return {
    path,
    oldPath: path,
    status,
    kind: 'text',
    modeChange: null,
    ...counts,
    hunks: [{ lines: [] }],
  };
}

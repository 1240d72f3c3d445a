import { linesOf, type ChangedFile, type DiffLine, type Hunk } from './change.js';

/** The three other sides of the square that two versions of a pull request make. */
export interface Interdiff {
  /** From the earlier merge base to the earlier head: the pull request as it was. */
  before: ChangedFile[];
  /** From the earlier head to the present one. */
  head: ChangedFile[];
  /** From the earlier merge base to the present one: other people's work. */
  base: ChangedFile[];
}

/**
 * What the author changed between two versions of a pull request, judged by content alone: the
 * difference between the heads, less what came in from the base. A file that cannot be explained
 * that way is given whole, as in `after`.
 */
export function authoredChanges(
  after: readonly ChangedFile[],
  interdiff: Interdiff,
): ChangedFile[] {
  const [now, before, head, base] = [after, interdiff.before, interdiff.head, interdiff.base].map(
    (files) => new Map(files.map((file) => [file.path, file])),
  ) as [FileMap, FileMap, FileMap, FileMap];
  const reverted = interdiff.head.filter((file) => before.has(file.oldPath) && !now.has(file.path));

  return [...after, ...reverted].flatMap((file) => {
    const delta = head.get(file.path);
    const earlier = before.get(delta?.oldPath ?? file.path);
    const upstream = base.get(file.oldPath);
    const hunks = delta === undefined ? [] : ownHunks(delta, upstream);
    const isInPullRequest = now.has(file.path);
    if (isInPullRequest) {
      const isOpaque = delta !== undefined && ['binary', 'oversized'].includes(delta.kind);
      if (earlier === undefined || isOpaque) return file;
      if (upstream !== undefined && hasUnexplainedLines(file, earlier, hunks)) return file;
    }
    return delta === undefined || hunks.length === 0 ? [] : withHunks(delta, hunks);
  });
}

type FileMap = Map<string, ChangedFile>;

/** The hunks that hold at least one changed line which the base did not bring. */
function ownHunks(delta: ChangedFile, upstream: ChangedFile | undefined): Hunk[] {
  const take = takerOf(upstream === undefined ? [] : linesOf(upstream));
  return delta.hunks.filter(({ lines }) => lines.filter((line) => !take(line)).length > 0);
}

/** A conflict settled by keeping one's own side undoes the base's work, and leaves the head as is. */
function hasUnexplainedLines(file: ChangedFile, earlier: ChangedFile, own: Hunk[]): boolean {
  const take = takerOf([...linesOf(earlier), ...linesOf({ hunks: own })]);
  return linesOf(file).some((line) => !take(line));
}

/** Says whether a line is among the given changes. Each change can explain one line only. */
function takerOf(changes: readonly DiffLine[]): (line: DiffLine) => boolean {
  const counts = new Map<string, number>();
  const keyOf = ({ kind, text }: DiffLine): string => `${kind} ${text}`;
  for (const key of changes.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return (line) => {
    const left = counts.get(keyOf(line)) ?? 0;
    counts.set(keyOf(line), left - 1);
    return line.kind === 'context' || left > 0;
  };
}

function withHunks(file: ChangedFile, hunks: Hunk[]): ChangedFile {
  const count = (kind: DiffLine['kind']): number =>
    linesOf({ hunks }).filter((line) => line.kind === kind).length;
  return { ...file, hunks, additions: count('added'), deletions: count('removed') };
}

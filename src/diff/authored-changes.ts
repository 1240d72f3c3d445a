import { linesOf, withHunks, type ChangedFile, type DiffLine } from './change.js';

/** The three other sides of the square that two versions of a pull request make. */
interface Interdiff {
  /** From the earlier merge base to the earlier head: the pull request as it was. */
  before: ChangedFile[];
  /** From the earlier head to the present one. */
  head: ChangedFile[];
  /** From the earlier merge base to the present one: other people's work. */
  base: ChangedFile[];
}

/** One file's part of an interdiff. */
type Sides = Partial<Record<keyof Interdiff, ChangedFile>>;

/**
 * What the author changed between two versions of a pull request, judged by content alone: the
 * difference between the heads, less what came in from the base. A file that cannot be explained
 * that way is given whole, as in `after`.
 */
export function authoredChanges(
  after: readonly ChangedFile[],
  interdiff: Interdiff,
): ChangedFile[] {
  const now = byPath(after);
  const before = byPath(interdiff.before);
  const head = byPath(interdiff.head);
  const base = byPath(interdiff.base);
  const revised = after.flatMap((file) => {
    const delta = head.get(file.path);
    const earlier = before.get(delta?.oldPath ?? file.path);
    return revisionOf(file, { before: earlier, head: delta, base: base.get(file.oldPath) });
  });
  const withdrawn = interdiff.head
    .filter(({ path, oldPath }) => before.has(oldPath) && !now.has(path))
    .flatMap((delta) => withoutUpstream(delta, base.get(delta.path)));
  return [...revised, ...withdrawn];
}

function byPath(files: readonly ChangedFile[]): Map<string, ChangedFile> {
  return new Map(files.map((file) => [file.path, file]));
}

function revisionOf(file: ChangedFile, { before, head, base }: Sides): ChangedFile[] {
  const isOpaque = head?.kind === 'binary' || head?.kind === 'oversized';
  if (before === undefined || isOpaque) return [file];
  const own = head === undefined ? [] : withoutUpstream(head, base);
  // A conflict settled by keeping one's own side undoes the base's work, and leaves the head as is.
  const isUnexplained = base !== undefined && surplusOf(file, [before, ...own]).size > 0;
  return isUnexplained ? [file] : own;
}

/** Empty when the base brought all of it. */
function withoutUpstream(delta: ChangedFile, upstream: ChangedFile | undefined): ChangedFile[] {
  const own = surplusOf(delta, upstream === undefined ? [] : [upstream]);
  const isOwn = (line: DiffLine): boolean => own.has(keyOf(line));
  const hunks = delta.hunks
    .filter(({ lines }) => lines.some(isOwn))
    .map(({ lines }) => ({ lines: lines.flatMap((line) => (isOwn(line) ? line : settle(line))) }));
  return hunks.length === 0 ? [] : [withHunks(delta, hunks)];
}

/** Somebody else's change is shown as if the file had always been that way. */
function settle(line: DiffLine): DiffLine[] {
  return line.kind === 'removed' ? [] : [{ ...line, kind: 'context' }];
}

/**
 * The changes that a file makes more often than the others do together. Equal lines cannot be told
 * apart, so one too many puts them all in doubt.
 */
function surplusOf(file: ChangedFile, others: readonly ChangedFile[]): Set<string> {
  const balance = new Map<string, number>();
  const count = (lines: DiffLine[], step: number): void => {
    for (const key of lines.filter(({ kind }) => kind !== 'context').map(keyOf)) {
      balance.set(key, (balance.get(key) ?? 0) + step);
    }
  };
  count(linesOf(file), 1);
  count(others.flatMap(linesOf), -1);
  return new Set([...balance].filter(([, excess]) => excess > 0).map(([key]) => key));
}

function keyOf({ kind, text }: DiffLine): string {
  return `${kind} ${text}`;
}

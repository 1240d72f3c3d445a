import { sumOf, uniqueBy } from '../support/collections.js';
import { withHunks, type ChangedFile } from './change.js';
import { modeChangeOf } from './changed-file.js';
import { composeHunks } from './compose-hunks.js';

/** One patch to one file. */
export interface Step {
  file: ChangedFile;
  /** The starts of the ids of its content before and after, where git wrote them. */
  blobs: { from: string; to: string } | null;
}

/** The steps of one file, oldest first. */
type Trail = [Step, ...Step[]];

/** Git writes a change of type as a deletion and an addition, whichever way a log runs. */
export function joinTypeChanges(steps: readonly Step[]): Step[] {
  const joined: Step[] = [];
  for (const step of steps) {
    const [before, after] = [joined.at(-1)?.file, step.file];
    const isPair = before?.status === 'deleted' && after.status === 'added';
    if (isPair && before.path === after.path && isSpecial(before) !== isSpecial(after)) {
      const hunks = [...before.hunks, ...after.hunks];
      const file = { ...after, status: 'modified' as const, deletions: before.deletions, hunks };
      joined.splice(-1, 1, { file, blobs: null });
    } else {
      joined.push(step);
    }
  }
  return joined;
}

/** What the steps come to in all, or the path of a file whose steps do not follow one another. */
export function joinSeries(steps: readonly Step[]): ChangedFile[] | string {
  const trails: Trail[] = [];
  const byPath = new Map<string, Trail>();
  for (const step of steps) {
    const { status, path, oldPath } = step.file;
    const source = status === 'copied' ? path : oldPath;
    const trail = byPath.get(source);
    if (trail !== undefined && !follows(step, trail)) return path;
    if (trail === undefined) trails.push([step]);
    else trail.push(step);
    byPath.delete(source);
    byPath.set(path, trail ?? (trails.at(-1) as Trail));
  }
  const files: ChangedFile[] = [];
  for (const trail of trails) {
    const file = joinTrail(trail);
    if (file === null) return trail[0].file.path;
    if (trail.length === 1 || !isUndone(file, trail)) files.push(file);
  }
  const distinct = new Set(uniqueBy(files, ({ path }) => path));
  return files.find((file) => !distinct.has(file))?.path ?? files;
}

function follows({ file, blobs }: Step, trail: Trail): boolean {
  const isNew = file.status === 'added' || file.status === 'copied';
  if (isNew !== (trail.at(-1)?.file.status === 'deleted')) return false;
  const left = trail.findLast((step) => step.blobs !== null)?.blobs?.to;
  return left === undefined || blobs === null || isSameBlob(left, blobs.from);
}

function joinTrail(trail: Trail): ChangedFile | null {
  const files = trail.map(({ file }) => file);
  const [first, last] = [trail[0].file, (trail.at(-1) as Step).file];
  if (trail.length === 1) return first;
  // Where a step has no lines to show, those of the others cannot be placed.
  const opaque = files.find(({ kind }) => kind === 'binary' || kind === 'oversized');
  const hunks = opaque ? [] : composeHunks(files.map((file) => file.hunks));
  if (hunks === null) return null;

  const modes = files.flatMap(({ modeChange }) => modeChange ?? []);
  const file = {
    ...identityOf(first, last),
    kind: opaque?.kind ?? files.findLast(isSpecial)?.kind ?? 'text',
    modeChange: modeChangeOf(modes[0]?.from, modes.at(-1)?.to),
    additions: sumOf(files, ({ additions }) => additions),
    deletions: sumOf(files, ({ deletions }) => deletions),
    hunks,
  };
  return opaque ? file : withHunks(file, hunks);
}

function identityOf(
  { status, oldPath }: ChangedFile,
  last: ChangedFile,
): Pick<ChangedFile, 'path' | 'oldPath' | 'status'> {
  const { path } = last;
  if (last.status === 'deleted') return { path: oldPath, oldPath, status: 'deleted' };
  if (status === 'added') return { path, oldPath: path, status };
  if (status === 'copied') return { path, oldPath, status };
  return { path, oldPath, status: path === oldPath ? 'modified' : 'renamed' };
}

function isUndone(file: ChangedFile, trail: Trail): boolean {
  if (file.status === 'deleted') return ['added', 'copied'].includes(trail[0].file.status);
  if (file.status !== 'modified' || file.modeChange !== null) return false;
  const blobs = trail.flatMap((step) => step.blobs ?? []);
  const [first, last] = [blobs[0], blobs.at(-1)];
  if (first && last) return file.hunks.length === 0 && isSameBlob(first.from, last.to);
  return file.kind === 'text' && file.hunks.length === 0;
}

function isSameBlob(first: string, second: string): boolean {
  return first.startsWith(second) || second.startsWith(first);
}

function isSpecial({ kind }: ChangedFile): boolean {
  return kind === 'symlink' || kind === 'submodule';
}

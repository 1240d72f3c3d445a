import { posix } from 'node:path';
import { compareSeverity } from '../../findings/severity.js';
import type { ChangesSinceEdit } from '../../git/file-history.js';
import { groupBy, unique } from '../../support/collections.js';
import { countOf, listSome } from '../../support/words.js';
import type { Plan, PlannedFile, Unit } from '../read/plan.js';
import { isFinished } from '../result/next-step.js';
import { isLiteralPath, isWithin, knownPaths, type KnownPaths } from './known-paths.js';
import type { CheckContext, Problem } from './problem.js';

const WHOLE_PLAN = 'The plan';
const HEDGE = /\b(?:if|or|may|might|possibly|optional(?:ly)?|equivalent|unless)\b/i;

/** Files that were never there, and files that changed or went after the plan was written. */
export async function checkFiles(plan: Plan, { tree, history }: CheckContext): Promise<Problem[]> {
  const known = await knownPaths(tree);
  const isAllDone = plan.units.length > 0 && plan.units.every(({ isDone }) => isDone);
  const whole = { id: WHOLE_PLAN, line: Infinity, dependencies: [], files: plan.files };
  const units = [
    ...plan.units.filter(({ isDone }) => !isDone),
    ...(isAllDone ? [] : [whole]),
  ].filter(({ files }) => files.length > 0);
  if (known.all.size === 0 || units.length === 0 || isFinished(plan)) return [];
  const changes = (await history?.sinceLastEdit(plan.path)) ?? null;
  const absent = units.flatMap((unit) =>
    unit.files
      .filter((file) => isAbsent(plan, file, known))
      .flatMap((file) =>
        explainAbsence({ plan, unit, file, known, changes }).map((problem) => ({ file, problem })),
      ),
  );
  // A file is reported once, however many units name it. One with a fix needs it on each line.
  const once = [...groupBy(absent, ({ file }) => file.path).values()].flatMap((same) =>
    same
      .map(({ problem }) => problem)
      .sort((first, second) => compareSeverity(first.severity, second.severity))
      .filter(({ fix }, index) => index === 0 || fix),
  );
  return [...once, ...(changes ? changedFiles(units, changes) : [])];
}

/** A unit, or the plan's own list of files. */
type Work = Pick<Unit, 'id' | 'line' | 'dependencies' | 'files'>;

interface Absence {
  plan: Plan;
  unit: Work;
  file: PlannedFile;
  known: KnownPaths;
  changes: ChangesSinceEdit | null;
}

function isAbsent(plan: Plan, { path }: PlannedFile, known: KnownPaths): boolean {
  if (!isLiteralPath(path) || known.all.has(path.replace(/\/$/, ''))) return false;
  // A plan that removes or moves a file may already be partly carried out.
  return ![plan, ...plan.units].some(({ files }) =>
    files.some((other) => other.action === 'delete' && isWithin(path, other.path)),
  );
}

function explainAbsence(absence: Absence): Problem[] {
  const { plan, unit, file, known, changes } = absence;
  const { path, line } = file;
  if (changes?.removed.has(path)) {
    const title = `${path} has gone since the plan was last edited`;
    const why = `${unit.id} names it, but it was removed or renamed after ${changes.date}.`;
    return [{ check: 'drift', severity: file.action === 'modify' ? 'P1' : 'P2', line, title, why }];
  }
  if (file.action !== 'modify' || changes?.removedWithEdit.has(path)) return [];
  if (isCreatedInTime(absence) || isShortened(path, known) || known.isUntracked(path)) return [];
  // Such a list is looser than a unit's, and its paths may start from anywhere.
  if (unit.id === WHOLE_PLAN && !known.all.has(posix.dirname(path))) return [];
  const text = plan.lines[line - 1] ?? '';
  const actual = known.byLowerCase.get(path.toLowerCase());
  const cause = changes
    ? 'Correct the path'
    : 'It may have been moved or removed. Correct the path';
  return [
    {
      check: 'missing-file',
      severity: HEDGE.test(text.slice(0, text.indexOf(path) + path.length + 20)) ? 'P2' : 'P1',
      line,
      title: `${unit.id} modifies ${path}, which does not exist`,
      why: actual
        ? `The file is spelled ${actual}.`
        : `No earlier unit creates it. ${cause}, or mark the file as new.`,
      fix: actual ? respell(text, unit, known) : null,
    },
  ];
}

/** Every path of the line at once, since a line takes only one fix. */
function respell(text: string, { files }: Work, known: KnownPaths): string {
  return files
    .filter(({ action, path }) => action === 'modify' && !known.all.has(path))
    .reduce(
      (line, { path }) =>
        line.replace(path, () => known.byLowerCase.get(path.toLowerCase()) ?? path),
      text,
    );
}

function isCreatedInTime({ plan, unit, file }: Absence): boolean {
  const needed = new Set(unit.dependencies.map(({ id }) => id));
  const earlier = plan.units.filter((other) => other.line <= unit.line || needed.has(other.id));
  // The plan's own list says nothing of order, and may name a file without a word on it.
  return [...earlier, { files: plan.files.filter(({ action }) => action === 'create') }]
    .flatMap(({ files }) => files)
    .filter(({ action }) => action !== 'modify' && action !== 'read')
    .some(({ path }) => isWithin(file.path, path) || path.endsWith(`/${file.path}`));
}

/** Plans often write a path from a package's folder, or a file's name alone. */
function isShortened(path: string, known: KnownPaths): boolean {
  const ending = `/${posix.normalize(path).replace(/\/$/, '')}`;
  return Array.from(known.all).some((other) => other.endsWith(ending));
}

function changedFiles(units: readonly Work[], changes: ChangesSinceEdit): Problem[] {
  const files = units.flatMap((unit) => unit.files).filter(({ path }) => changes.changed.has(path));
  const paths = unique(files.map(({ path }) => path));
  return files.slice(0, 1).map(({ line }) => ({
    check: 'drift',
    severity: 'P2',
    line,
    title: `${countOf(paths.length, 'file')} changed since the plan was last edited`,
    why: `After ${changes.date}: ${listSome(paths, 5)}. Check that the plan still fits the code.`,
  }));
}

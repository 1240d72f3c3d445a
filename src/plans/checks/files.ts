import { posix } from 'node:path';
import type { ChangesSinceEdit } from '../../git/file-history.js';
import { unique } from '../../support/collections.js';
import { countOf, listSome } from '../../support/words.js';
import type { Plan, PlannedFile, Unit } from '../read/plan.js';
import { isFinished } from '../result/next-step.js';
import type { CheckContext, Problem } from './finding.js';
import { isLiteralPath, isWithin, knownPaths, type KnownPaths } from './known-paths.js';

const HEDGE = /\b(?:if|or|may|might|possibly|optional(?:ly)?|equivalent|unless)\b/i;

/** Files that were never there, and files that changed or went after the plan was written. */
export async function checkFiles(plan: Plan, { tree, history }: CheckContext): Promise<Problem[]> {
  const known = await knownPaths(tree);
  const units = plan.units.filter(({ isDone, files }) => !isDone && files.length > 0);
  if (known.all.size === 0 || units.length === 0 || isFinished(plan)) return [];
  const changes = (await history?.sinceLastEdit(plan.path)) ?? null;
  const absent = units.flatMap((unit) =>
    unit.files
      .filter((file) => isAbsent(plan, file, known))
      .flatMap((file) => explainAbsence({ plan, unit, file, known, changes })),
  );
  return [...absent, ...(changes ? changedFiles(units, changes) : [])];
}

interface Absence {
  plan: Plan;
  unit: Unit;
  file: PlannedFile;
  known: KnownPaths;
  changes: ChangesSinceEdit | null;
}

function isAbsent(plan: Plan, { path }: PlannedFile, known: KnownPaths): boolean {
  if (!isLiteralPath(path) || known.all.has(path.replace(/\/$/, ''))) return false;
  // A plan that removes or moves a file may already be partly carried out.
  return !plan.units.some(({ files }) =>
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
  if (isCreatedInTime(absence) || isShortened(path, known)) return [];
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
      fix: actual ? text.replace(path, () => actual) : null,
    },
  ];
}

function isCreatedInTime({ plan, unit, file }: Absence): boolean {
  const needed = new Set(unit.dependencies.map(({ id }) => id));
  return plan.units
    .filter((other) => other.line <= unit.line || needed.has(other.id))
    .flatMap(({ files }) => files)
    .filter(({ action }) => action !== 'modify' && action !== 'read')
    .some(({ path }) => isWithin(file.path, path) || path.endsWith(`/${file.path}`));
}

/** Plans often write a path from a package's folder, or a file's name alone. */
function isShortened(path: string, known: KnownPaths): boolean {
  const ending = `/${posix.normalize(path).replace(/\/$/, '')}`;
  return Array.from(known.all).some((other) => other.endsWith(ending));
}

function changedFiles(units: readonly Unit[], changes: ChangesSinceEdit): Problem[] {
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

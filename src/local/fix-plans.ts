import { readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { editsOf, hasFix } from '../findings/edits.js';
import type { Edit } from '../findings/finding.js';
import { patchFiles, type Original } from '../fixes/patch-files.js';
import type { PlanReport, PlanReportFinding } from '../report/plan-report.js';
import { decodeText, splitLines } from '../support/decode-text.js';
import { messageOf } from '../support/errors.js';
import { countOf } from '../support/words.js';
import type { Workspace } from './workspace.js';

export interface Fixing extends Pick<Workspace, 'note'> {
  /** Whether a person agrees to these fixes. */
  confirm: (findings: readonly PlanReportFinding[]) => Promise<boolean>;
}

/** Applies the `auto` fixes, and the `confirm` ones if a person agrees. Gives the changed paths. */
export async function fixPlans(
  plans: readonly PlanReport[],
  root: string,
  { confirm, note }: Fixing,
): Promise<string[]> {
  const fixable = plans.flatMap(({ findings }) => findings).filter(hasFix);
  const offered = fixable.filter(({ route }) => route === 'confirm');
  const chosen = [
    ...fixable.filter(({ route }) => route === 'auto'),
    ...(offered.length > 0 && (await confirm(offered)) ? offered : []),
  ];
  const { files, accepted, leftOut } = await patchFiles({ accepted: chosen, leftOut: [] }, (path) =>
    readUnchanged(
      resolve(root, path),
      chosen.flatMap(editsOf).filter(({ file }) => file === path),
    ),
  );
  const written: string[] = [];
  for (const [path, bytes] of files) {
    try {
      // In place, so that the file keeps its mode and its owner.
      await writeFile(resolve(root, path), bytes);
      written.push(path);
    } catch (error) {
      note(`Cannot write ${path}: ${messageOf(error)}`);
    }
  }
  const applied = accepted.filter(({ file }) => written.includes(file));
  for (const { file, line, title } of applied) note(`Fixed ${file}:${line} ${title}`);
  for (const { finding, reason } of leftOut)
    note(`Left out ${finding.file}:${finding.line} ${reason}`);
  note(`Applied ${countOf(applied.length, 'fix', 'fixes')}.`);
  return written;
}

async function readUnchanged(file: string, edits: readonly Edit[]): Promise<Original> {
  const bytes = await readFile(file).catch(() => Buffer.alloc(0));
  const lines = splitLines(decodeText(bytes));
  const stands = ({ line, endLine, quote }: Edit): boolean =>
    lines.slice(line - 1, endLine).join('\n') === quote;
  return edits.every(stands)
    ? { bytes }
    : { reason: 'The file differs from the text that was reviewed.' };
}

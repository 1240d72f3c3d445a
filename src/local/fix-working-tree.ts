import { access, constants, lstat, readFile, realpath, writeFile } from 'node:fs/promises';
import { join, relative, sep } from 'node:path';
import type { Finding } from '../findings/finding.js';
import { matchReviewed, patchFiles, type Fixes, type Original } from '../fixes/patch-files.js';
import type { Tree } from '../git/tree.js';
import type { Report } from '../report/report.js';
import { plainLine } from '../report/text/plain-text.js';
import { approveFixes, automaticFixes } from '../review/approve-fixes.js';
import type { ReviewRequest } from '../review/request.js';
import { countOf } from '../support/words.js';

/** Applies the fixes that are routed `auto`, and says what it did. Nothing is staged. */
export async function fixWorkingTree(
  report: Report,
  request: ReviewRequest,
  { directory, config, signal }: { directory: string; config?: string; signal?: AbortSignal },
): Promise<string> {
  const findings = automaticFixes(report.findings);
  if (findings.length === 0) return 'No finding has a fix that is routed auto.\n';
  const root = await realpath(directory);
  const settingsPath = config && relative(root, config).replaceAll(sep, '/');
  const approved = await approveFixes(findings, request, settingsPath);
  if (signal?.aborted) return 'Interrupted, so no fix was applied.\n';
  const patched = await patchFiles(approved, (path) =>
    readUnchanged(root, path, request.change.headTree),
  );
  // In place, so that each file keeps its mode and its owner.
  for (const [path, bytes] of patched.files) await writeFile(join(root, path), bytes);
  return describe(patched);
}

async function readUnchanged(root: string, path: string, reviewed: Tree): Promise<Original> {
  const changed = { reason: 'The file differs from the one that was reviewed.' };
  const file = join(root, path);
  const real = await realpath(file).catch(() => null);
  if (real === null) return changed;
  const facts = await lstat(file);
  if (real !== file || !facts.isFile() || facts.nlink > 1) {
    return { reason: 'The file is a link, or lies behind one.' };
  }
  // Found out while writing, this would leave half of a fix behind.
  const isWritable = await access(file, constants.W_OK).then(
    () => true,
    () => false,
  );
  if (!isWritable) return { reason: 'The file is read-only.' };
  return matchReviewed(path, await readFile(file), reviewed);
}

function describe({ accepted, leftOut }: Fixes): string {
  const name = ({ id, file, line }: Finding): string => `${id} ${file}:${line}`;
  const rows = [
    ...accepted.flatMap((finding) => [
      `Fixed ${name(finding)} ${finding.title}`,
      ...(finding.edits ?? []).map(({ file, line }) => `Edited ${file}:${line} for ${finding.id}`),
    ]),
    ...leftOut.map(({ finding, reason }) => `Left out ${name(finding)} ${reason}`),
    `Applied ${countOf(accepted.length, 'fix', 'fixes')}. The report describes the code as it was before.`,
  ];
  return rows.map((row) => `${plainLine(row)}\n`).join('');
}

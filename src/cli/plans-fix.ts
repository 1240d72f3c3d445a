import { readFile, writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { createInterface } from 'node:readline/promises';
import type { Finding } from '../findings/finding.js';
import { patchFiles, type Original } from '../fixes/patch-files.js';
import type { PlanReport, PlanReportFinding } from '../report/plan-report.js';
import { joinParagraphs, layoutFor } from '../report/text/layout.js';
import { plainLine } from '../report/text/plain-text.js';
import { planFindingLines } from '../report/text/plans.js';
import { decodeText, splitLines } from '../support/decode-text.js';
import { messageOf } from '../support/errors.js';
import { countOf } from '../support/words.js';
import { textOptions } from './output.js';

/** Applies the `auto` fixes, and the `confirm` ones if a person agrees. Gives the changed paths. */
export async function fixPlans(plans: readonly PlanReport[], root: string): Promise<string[]> {
  const fixable = plans.flatMap(({ findings }) => findings).filter(({ fix }) => fix !== null);
  const offered = fixable.filter(({ route }) => route === 'confirm');
  const chosen = [
    ...fixable.filter(({ route }) => route === 'auto'),
    ...((await confirm(offered)) ? offered : []),
  ];
  const { files, accepted, leftOut } = await patchFiles({ accepted: chosen, leftOut: [] }, (path) =>
    readUnchanged(
      resolve(root, path),
      chosen.filter(({ file }) => file === path),
    ),
  );
  const written: string[] = [];
  for (const [path, bytes] of files) {
    try {
      // In place, so that the file keeps its mode and its owner.
      await writeFile(resolve(root, path), bytes);
      written.push(path);
    } catch (error) {
      say(`Cannot write ${path}: ${messageOf(error)}`);
    }
  }
  const applied = accepted.filter(({ file }) => written.includes(file));
  for (const { file, line, title } of applied) say(`Fixed ${file}:${line} ${title}`);
  for (const { finding, reason } of leftOut)
    say(`Left out ${finding.file}:${finding.line} ${reason}`);
  say(`Applied ${countOf(applied.length, 'fix', 'fixes')}.`);
  return written;
}

async function readUnchanged(file: string, findings: readonly Finding[]): Promise<Original> {
  const bytes = await readFile(file).catch(() => Buffer.alloc(0));
  const lines = splitLines(decodeText(bytes));
  const stands = ({ line, endLine, quote }: Finding): boolean =>
    lines.slice(line - 1, endLine).join('\n') === quote;
  return findings.every(stands)
    ? { bytes }
    : { reason: 'The file differs from the text that was reviewed.' };
}

async function confirm(findings: readonly PlanReportFinding[]): Promise<boolean> {
  if (findings.length === 0) return false;
  const count = countOf(findings.length, 'fix', 'fixes');
  if (!process.stdin.isTTY || !process.stderr.isTTY) {
    say(`Left out ${count} to confirm: run --fix on a terminal to be asked.`);
    return false;
  }
  const layout = layoutFor(textOptions({ verbose: true }));
  process.stderr.write(
    joinParagraphs(findings.map((finding) => planFindingLines(finding, layout))),
  );
  process.stderr.write(`\nApply ${count} shown above? [y/N] `);
  // Not as a terminal, so that Ctrl-C stays a signal.
  for await (const answer of createInterface({ input: process.stdin, terminal: false })) {
    process.stdin.pause();
    return /^y(?:es)?$/i.test(answer.trim());
  }
  return false;
}

function say(line: string): void {
  process.stderr.write(`${plainLine(line)}\n`);
}

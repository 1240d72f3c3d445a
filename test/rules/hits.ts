import type { Finding } from '../../src/findings/finding.js';
import type { Files } from '../support/repository.js';
import { review } from '../support/review.js';

export async function findingsOf(head: Files, base: Files = {}): Promise<Finding[]> {
  const { report } = await review({ base, head });
  if (report.problems.length > 0) throw new Error(report.problems.join('\n'));
  return report.findings;
}

export function placesOf(findings: readonly Finding[]): string[] {
  return findings.map(({ file, line, severity }) => `${file}:${line} ${severity}`).sort();
}

/** As `src/a.ts:3 P1`, sorted. */
export async function hitsIn(head: Files, base: Files = {}): Promise<string[]> {
  return placesOf(await findingsOf(head, base));
}

/** The same files as an editor on Windows saves them. */
export function fromWindows(files: Files): Files {
  return Object.fromEntries(
    Object.entries(files).map(([path, text]) => [
      path,
      typeof text === 'string' ? `\uFEFF${text.replaceAll('\n', '\r\n')}` : text,
    ]),
  );
}

export const SAVED: [string, (files: Files) => Files][] = [
  ['plain', (files) => files],
  ['BOM and CRLF', fromWindows],
];

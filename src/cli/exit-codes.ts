import type { Report } from '../report/report.js';

export const EXIT = { passed: 0, blocked: 1, usage: 2, incomplete: 3 } as const;

export function exitCodeOf(report: Report): number {
  if (report.gate.passed) return EXIT.passed;
  return report.findings.some((finding) => finding.blocking) ? EXIT.blocked : EXIT.incomplete;
}

/** Worst first. */
export const SEVERITIES = ['P0', 'P1', 'P2', 'P3'] as const;
export type Severity = (typeof SEVERITIES)[number];

export const SEVERITY_NAMES: Readonly<Record<Severity, string>> = {
  P0: 'critical',
  P1: 'high',
  P2: 'medium',
  P3: 'low',
};

/** Reads "P1", "p1" or "high". */
export function parseSeverity(text: string): Severity | null {
  const typed = text.trim().toLowerCase();
  const spells = (severity: Severity): boolean =>
    severity.toLowerCase() === typed || SEVERITY_NAMES[severity] === typed;
  return SEVERITIES.find(spells) ?? null;
}

/** Sorts the worse severity first. */
export function compareSeverity(first: Severity, second: Severity): number {
  return SEVERITIES.indexOf(first) - SEVERITIES.indexOf(second);
}

export function isAtLeast(severity: Severity, threshold: Severity): boolean {
  return compareSeverity(severity, threshold) <= 0;
}

export function worstSeverity(findings: readonly { severity: Severity }[]): Severity {
  return SEVERITIES.find((each) => findings.some(({ severity }) => severity === each)) ?? 'P3';
}

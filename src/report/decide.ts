import type { Settings } from '../config/settings.js';
import type { Claim, Finding } from '../findings/finding.js';
import { isAtLeast } from '../findings/severity.js';
import { countOf } from '../support/words.js';
import type { Decisions, Report, Verdict } from './report.js';

type GateSettings = Settings['gate'];

export function reachesThreshold(claim: Pick<Claim, 'severity'>, gate: GateSettings): boolean {
  return gate.fail_on !== 'never' && isAtLeast(claim.severity, gate.fail_on);
}

export function blocks(claim: Finding, gate: GateSettings): boolean {
  return claim.verification === 'confirmed' && reachesThreshold(claim, gate);
}

export function decide(
  findings: readonly Finding[],
  status: Report['status'],
  gate: GateSettings,
): Pick<Report, 'verdict' | 'gate'> {
  return { verdict: verdictOf(findings, status), gate: gateOf(findings, status, gate) };
}

/** Takes dismissed findings out of a report, decides again, and lets an override pass the gate. */
export function applyDecisions(report: Report, decisions: Decisions, gate: GateSettings): Report {
  const { dismissals, override } = decisions;
  const isOpen = ({ id }: Finding): boolean => !dismissals.has(id);
  const newlyDismissed = [
    ...report.findings,
    ...report.manualChecks,
    ...report.preExisting,
  ].flatMap((finding) => {
    const signed = dismissals.get(finding.id);
    return signed ? { ...signed, finding: { ...finding, blocking: false } } : [];
  });
  const findings = report.findings.filter(isOpen);
  const decided = decide(findings, report.status, gate);
  if (decided.verdict === 'ready' && report.files.length === 0) {
    decided.gate.reason = 'the change is empty';
  }
  return {
    ...report,
    ...decided,
    gate: override
      ? { passed: true, reason: `overridden by ${override.by}: ${override.reason}` }
      : decided.gate,
    override,
    findings,
    manualChecks: report.manualChecks.filter(isOpen),
    preExisting: report.preExisting.filter(isOpen),
    dismissed: [...report.dismissed, ...newlyDismissed],
  };
}

function verdictOf(findings: readonly Finding[], status: Report['status']): Verdict {
  if (findings.some((finding) => finding.blocking)) return 'not-ready';
  if (status !== 'complete') return 'unknown';
  return findings.some(({ severity }) => isAtLeast(severity, 'P2')) ? 'ready-with-fixes' : 'ready';
}

function gateOf(
  findings: readonly Finding[],
  status: Report['status'],
  gate: GateSettings,
): Report['gate'] {
  const blocking = findings.filter((finding) => finding.blocking).length;
  const threshold = gate.fail_on === 'P0' ? 'at P0' : `at ${gate.fail_on} or worse`;
  if (blocking > 0)
    return { passed: false, reason: `${countOf(blocking, 'finding')} ${threshold}` };
  if (status !== 'complete') {
    const passed = gate.on_incomplete === 'pass';
    return {
      passed,
      reason: `the review is incomplete${passed ? ', which the settings allow' : ''}`,
    };
  }
  const reason = gate.fail_on === 'never' ? 'findings never fail it' : `no finding ${threshold}`;
  return { passed: true, reason };
}

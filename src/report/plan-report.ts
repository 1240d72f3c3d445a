import type { Finding } from '../findings/finding.js';
import type { Report } from './report.js';

export interface PlanReportFinding extends Finding {
  /** The check that found it, or the persona that leads it. */
  check: string;
  kind: 'error' | 'omission';
}

export interface PlanUnit {
  id: string;
  title: string;
  line: number;
  isDone: boolean;
  /** The ids of the units that it waits for. */
  needs: string[];
}

export interface PlanSection {
  title: string;
  line: number;
  endLine: number;
  reasons: string[];
}

type AsInReview = 'mode' | 'status' | 'problems' | 'verdict' | 'gate' | 'triage';

/** The result for one plan. One that could not be read is `failed`, and `problems` says why. */
export interface PlanReport extends Pick<
  Report,
  AsInReview | 'residualRisks' | 'removed' | 'usage'
> {
  path: string;
  title: string | null;
  next: 'work' | 'deepen';
  nextReason: string;
  /** Errors before omissions, and the worst of each first. */
  findings: PlanReportFinding[];
  /** The weakest first. */
  weakestSections: PlanSection[];
  units: PlanUnit[];
  /** Unit ids. Those of one wave can be built in parallel. */
  waves: string[][];
  /** The members of the red team that answered. */
  redTeam: string[];
  /** What the reader should know, although the review is complete. */
  notes: string[];
}

/** `conclave plans --format json` prints exactly this. */
export interface PlansReport {
  version: 1;
  plans: PlanReport[];
  /** The paths of the plans that were left out because they are completed or archived. */
  finished: string[];
}

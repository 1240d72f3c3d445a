import type { Severity } from '../../findings/severity.js';
import type { PlanHistory } from '../../git/file-history.js';
import type { Tree } from '../../git/tree.js';
import type { LineRange, Plan } from '../read/plan.js';

export const CHECK_NAMES = [
  'broken-link',
  'unknown-id',
  'missing-file',
  'stale-value',
  'wrong-count',
  'dependency-cycle',
  'unserved-requirement',
  'unverifiable-unit',
  'oversized-unit',
  'placeholder',
  'open-question',
  'revision-history',
  'drift',
  'expired-fact',
] as const;

export interface PlanFinding extends LineRange {
  /** One of `CHECK_NAMES`, or the persona that found it. */
  check: string;
  /** The whole lines from `line` to `endLine`. */
  quote: string;
  severity: Severity;
  title: string;
  why: string;
  /** Whole lines to put in place of the quote. */
  fix: string | null;
  kind: 'error' | 'omission';
}

export interface CheckContext {
  tree: Tree;
  /** A date, or its ISO form. */
  today: Date | string;
  /** Absent in a shallow fetch. */
  history?: PlanHistory | undefined;
}

/** A finding of one line, before it is given its quote. */
export interface Problem extends Pick<PlanFinding, 'line' | 'severity' | 'title' | 'why'> {
  check: (typeof CHECK_NAMES)[number];
  fix?: string | null;
}

export type Check = (plan: Plan, context: CheckContext) => Problem[] | Promise<Problem[]>;

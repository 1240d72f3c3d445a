import type { DiffLine } from '../diff/change.js';
import type { MaskedChange } from '../diff/mask-change.js';
import type { Severity } from '../findings/severity.js';

export interface RuleHit {
  file: string;
  /** Neighbouring lines of one side. Removed lines anchor the finding on the old side. */
  lines: readonly [DiffLine, ...DiffLine[]];
  severity: Severity;
  title: string;
  why: string;
  /** Whole lines that replace `lines`; an empty string deletes them. */
  fix?: string;
}

/** A check that needs no model. */
export interface Rule {
  name: string;
  /** One line, for the reference page. */
  description: string;
  check(change: MaskedChange): RuleHit[] | Promise<RuleHit[]>;
}

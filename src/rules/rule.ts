import type { KnownNames } from '../config/settings.js';
import type { ChangedFile, DiffLine } from '../diff/change.js';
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
  fingerprint?: string;
}

interface RuleContext {
  /** The changed files that the rule may speak of. */
  files: ChangedFile[];
  /** The same test for any path, changed or not. */
  covers: (path: string) => boolean;
  names: KnownNames;
}

/** A check that needs no model. */
export interface Rule {
  name: string;
  /** One line, for the reference page. */
  description: string;
  /** By default a rule leaves out generated and vendored files, and those under `ignore`. */
  alsoReads?: 'generated' | 'everything';
  /** Equal hits in several files are one finding, unless each has a cause of its own. */
  staysApart?: true;
  check(change: MaskedChange, context: RuleContext): RuleHit[] | Promise<RuleHit[]>;
}

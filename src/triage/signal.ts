import type { Depth } from '../config/settings.js';
import type { ChangedFile } from '../diff/change.js';
import type { FileRole } from '../personas/persona.js';

/** What signals look at in one file. */
export interface FileFacts {
  file: ChangedFile;
  role: FileRole;
  /** Added and removed lines, without blanks and comments. */
  changedCode: string[];
  /** Whether a standards file governs it. */
  hasStandards: boolean;
}

export interface ChangeFacts {
  files: FileFacts[];
  /** Changed lines of code outside tests, documents and configuration. */
  productionLines: number;
  technology: readonly string[];
  /** The signals about the pull request as a whole that are present. */
  occasions: ReadonlySet<string>;
  depth: Depth;
}

export interface Signal {
  /** Completes "the change …", and "nothing here …" when it is absent. */
  says: string;
  /**
   * How much a specialist adds when the signal is present. Where more personas qualify than a
   * change deserves, the heavier ones run. From `REQUIRED` up, the persona cannot be left out.
   */
  weight: number;
  roles: readonly FileRole[];
  /** A file shows the signal when it passes `only`, and then matches `paths` or `lines`. */
  only?: RegExp;
  paths?: RegExp;
  lines?: RegExp;
  /** Matching lines needed in the whole change, unless a path matches. One by default. */
  minimumLines?: number;
  /** About the pull request and not its files: present by name, and its persona is asked once. */
  isOccasion?: true;
  requires?: (change: ChangeFacts) => boolean;
  requiresOfFile?: (file: FileFacts) => boolean;
}

export const REQUIRED = 100;

/** Its personas read after the others, and are told what those found. */
export const FOLLOW_UP_SIGNAL = 'first-findings';

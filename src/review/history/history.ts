import type { Settings } from '../../config/settings.js';
import type { ChangedFile } from '../../diff/change.js';
import type { Finding, Location } from '../../findings/finding.js';
import type { KnownFinding } from '../../findings/identity.js';
import { isAtLeast } from '../../findings/severity.js';
import type { Overview } from '../../report/overview.js';
import type { ClosedFinding, Decisions, Report } from '../../report/report.js';

/** A finding as it was stored. Its quote is empty where the store had no room for it. */
export interface EarlierFinding extends Finding {
  quoteDigest: string;
  isPreExisting: boolean;
}

export interface LastReview extends Pick<
  Report,
  'head' | 'mode' | 'problems' | 'residualRisks' | 'testingGaps' | 'sinceLast' | 'completion'
> {
  /** At the lines that they had in `head`. */
  findings: EarlierFinding[];
  selected: Report['triage']['selected'];
  /** The settings, the personas or the base branch have changed, so no reading of it counts. */
  isInvalidated: boolean;
  /** Whether it read a file, named by the path that it had then. */
  covers(path: string): boolean;
  /** Null when its commits can no longer be fetched. */
  changes: {
    /** What the author has changed since. */
    authored: ChangedFile[];
    /** Every difference between the two heads in the files that matter, to move lines by. */
    all: ChangedFile[];
    /** The pull request as it was then. */
    before: ChangedFile[];
    /** How the merge base has moved, in the same files. */
    base: ChangedFile[];
  } | null;
}

/** Something that a person said on the pull request. */
export interface Remark {
  author: string;
  isByAuthor: boolean;
  url: string;
  body: string;
  replies: { author: string; body: string }[];
  /** Null for a remark on the pull request as a whole. */
  thread: { location: Location; diffHunk: string; isResolved: boolean } | null;
}

/** What has happened on a pull request before this review. */
export interface History {
  /**
   * `new` reads what the last review does not cover, and `full` everything. `replay` asks no model:
   * it gives the last result again, under the present decisions.
   */
  reading: 'new' | 'full' | 'replay';
  last: LastReview | null;
  /** Findings that have a thread or a dismissal, so that they keep their ids. */
  known: KnownFinding[];
  /** Open findings that only their threads remember. */
  lost?: EarlierFinding[];
  closed?: ClosedFinding[];
  /** What the base branch has changed, up to its tip, of the things that the blockers name. */
  fromBase?: ChangedFile[];
  decisions: Decisions;
  remarks: Remark[];
  /** Those that a model has written, oldest first. */
  overviews?: Overview[];
}

/** A P0 counts even where nothing fails the gate, because the settings may change again. */
export function isBlocker(
  { verification, severity }: Finding,
  { fail_on: threshold }: Settings['gate'],
): boolean {
  return (
    verification === 'confirmed' && isAtLeast(severity, threshold === 'never' ? 'P0' : threshold)
  );
}

export const NO_DECISIONS: Decisions = { dismissals: new Map(), override: null };

import type { Location } from '../findings/finding.js';

export const MARKS = ['met', 'not-met', 'left-for-later', 'check-by-hand'] as const;
type Mark = (typeof MARKS)[number];

export const MARK_NAMES: Readonly<Record<Mark, string>> = {
  met: 'Met',
  'not-met': 'Not met',
  'left-for-later': 'Left for later',
  'check-by-hand': 'Check by hand',
};

export interface Criterion {
  text: string;
  mark: Mark;
  reason: string;
  /** Only a criterion that is met has any. */
  evidence: (Location & { quote: string }) | null;
}

/** The change, held against the plans and issues that it claims to deliver. */
export interface Completion {
  /** The paths of plans, and issues as `issue 12`. */
  sources: string[];
  /** A digest of what the rubric was written from. Empty where there is no rubric. */
  rubricId: string;
  /** What the sources rule out. */
  scopeLimits: string[];
  criteria: Criterion[];
  outOfScope: { file: string; work: string }[];
  /** Whether the marks were given for the change as it stands. */
  isJudged: boolean;
  notes: string[];
  /** Why the check did not finish. It makes the review incomplete. */
  problem: string | null;
}

/** As "2 of 4 met, 1 not met, 1 left for later". */
export function describeCompletion({ criteria }: Completion): string {
  const count = (mark: Mark): number => criteria.filter((each) => each.mark === mark).length;
  const rest = MARKS.filter((mark) => mark !== 'met' && count(mark) > 0).map(
    (mark) => `${count(mark)} ${MARK_NAMES[mark].toLowerCase()}`,
  );
  return [`${count('met')} of ${criteria.length} met`, ...rest].join(', ');
}

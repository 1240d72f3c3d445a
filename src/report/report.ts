import type { Coverage } from '../diff/scope/coverage.js';
import type { Claim, Finding } from '../findings/finding.js';
import type { Usage } from '../model/usage.js';
import type { Completion } from './completion.js';
import type { Overview } from './overview.js';
import type { Provenance } from './provenance.js';
import type { Stack } from './stack.js';

export type Verdict = 'ready' | 'ready-with-fixes' | 'not-ready' | 'unknown';

export interface FileCoverage extends Coverage {
  path: string;
  additions: number;
  deletions: number;
}

export interface PersonaChoice {
  persona: string;
  reason: string;
}

export interface Triage {
  selected: PersonaChoice[];
  skipped: PersonaChoice[];
}

/** A persona's finding that is not in the report, and the stage that took it out. */
export interface Removal {
  stage:
    | 'invalid'
    | 'ungrounded'
    | 'low-confidence'
    | 'duplicate'
    | 'protected'
    | 'untouched'
    | 'outside'
    | 'already-said'
    | 'learned'
    | 'refuted';
  reviewer: string;
  file: string;
  title: string;
  reason: string;
}

export function removalOf(
  { reviewers, file, title }: Claim,
  stage: Removal['stage'],
  reason: string,
): Removal {
  return { stage, reviewer: reviewers.join(', '), file, title, reason };
}

/** Who made a decision, and why. */
export interface Signed {
  by: string;
  reason: string;
}

export interface FixedFinding extends Pick<Finding, 'id' | 'severity' | 'title' | 'file'> {
  reason: string;
}

/** A blocker that is no longer listed. It is remembered in case its code comes back. */
export interface ClosedFinding extends Finding {
  quoteDigest: string;
  /** Whether the pull request wrote its lines, as opposed to breaking them from elsewhere. */
  isWritten: boolean;
  reason: string;
}

/** A secret that the change's result no longer has, and one of its commits does. */
export interface SecretInHistory {
  commit: string;
  file: string;
  line: number;
  /** What it is, such as "GitHub token". Never its value. */
  name: string;
}

/** What has changed since the last review of a pull request. */
export interface SinceLast {
  commit: string;
  /** The findings that were open then. */
  earlier: number;
  fixed: FixedFinding[];
  partlyFixed: number;
  added: number;
}

/** A plan that the change edits, judged as a whole. Its findings are among the report's. */
export interface PlanStanding {
  path: string;
  verdict: Verdict;
  next: 'work' | 'deepen';
}

/** The result of one review. `--format json` prints exactly this. */
export interface Report extends Provenance {
  version: 1;
  /** What was reviewed, in words: "main..feature", "staged changes", "owner/repo#12". */
  subject: string;
  /** Commit ids. Where there is no commit: `working-tree`, `staged`, `empty` or `diff`. */
  base: string;
  head: string;
  mode: 'panel' | 'rules-only';
  status: 'complete' | 'partial' | 'failed';
  /** Why the status is not `complete`: each a cause and its remedy. */
  problems: string[];
  verdict: Verdict;
  gate: { passed: boolean; reason: string };
  /** Who passed the gate for this head, whatever the verdict. */
  override: Signed | null;
  sinceLast: SinceLast | null;
  files: FileCoverage[];
  triage: Triage;
  findings: Finding[];
  /** Findings that the verifier could neither confirm nor refute. They never block. */
  manualChecks: Finding[];
  preExisting: Finding[];
  dismissed: (Signed & { finding: Finding })[];
  /** Only on a pull request that has had such a blocker. */
  closed?: ClosedFinding[];
  /** Absent where there are none. They never block: no change to the code can take one back. */
  secretsInHistory?: SecretInHistory[];
  residualRisks: string[];
  testingGaps: string[];
  removed: Removal[];
  /** Only where the change is held against a plan or an issue. */
  completion?: Completion | undefined;
  /** A split worth suggesting, and the head at which one was first brought up. */
  stack: (Stack & { firstSuggestedAt: string }) | null;
  /** Absent where the change edits no plan. */
  plans?: PlanStanding[];
  /** Only on a pull request whose settings ask for it. */
  overview?: Overview;
  usage: Usage;
}

/** What `conclave triage` shows: the panel that would run, and what it would cost. */
export interface TriagePreview extends Provenance {
  version: 1;
  subject: string;
  base: string;
  head: string;
  files: FileCoverage[];
  triage: Triage;
  estimate: {
    batches: number;
    calls: number;
    /** Every input token of every call. */
    inputTokens: number;
    /** The part of `inputTokens` that repeats a prefix, which providers bill at a discount. */
    cachedInputTokens: number;
    budgetTokens: number;
  };
}

/** What people with write access have decided. */
export interface Decisions {
  dismissals: ReadonlyMap<string, Signed>;
  /** Only one for the head under review. */
  override: Signed | null;
}

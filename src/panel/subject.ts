import type { SecretMasker } from '../code/secret-masker.js';
import type { Batch } from '../diff/batches.js';
import type { Change } from '../diff/change.js';
import type { Claim } from '../findings/finding.js';
import type { Question } from '../model/question.js';
import type { FindingsReply, RawFinding } from './ask/findings-format.js';

/** The questions about one batch. They differ only in their `task`. */
export interface BatchQuestions {
  batch: Batch;
  questions: Question<FindingsReply>[];
  /**
   * The same questions, in the same order, about parts that each make a smaller prompt: within
   * `promptRoom` tokens where that is known. Empty where it cannot be made smaller.
   */
  split?: (promptRoom: number | undefined) => BatchQuestions[];
  /** The questions of the personas that read last, and are told what has been found. */
  followUp?: (found: readonly RawFinding[]) => BatchQuestions;
}

/** All that differs between a review of code and one of a document. The steps are the same. */
export interface Subject {
  batches: BatchQuestions[];
  /** What quotes are checked against. */
  change: Change;
  masker: SecretMasker;
  /** What rules or checks have reported, which no persona need repeat. */
  known: readonly Claim[];
  /** The least that a finding needs to be kept. */
  confidence: { usual: number; critical: number };
  isProtected: (claim: Claim) => boolean;
  /** Whether one finding may stand at several places. A document's are listed one by one. */
  hasPlaces: boolean;
  /** Sets right what a model cannot know about this kind of subject. */
  adapt?: (finding: RawFinding) => RawFinding;
}

import type { SecretMasker } from '../code/secret-masker.js';
import type { Change, ChangedFile } from '../diff/change.js';
import type { MaskedChange } from '../diff/mask-change.js';
import type { Scope } from '../diff/scope/scope.js';
import type { TeamKnowledge } from '../knowledge/team-knowledge.js';
import type { StatedTask } from './completion/read-task.js';
import type { LastReview, Remark } from './history/history.js';
import type { ReviewRequest } from './request.js';

/** A request once it is gathered: masked, and sorted for reading. */
export interface Material extends ReviewRequest {
  change: MaskedChange;
  /** For what shows nobody its text, and so is spared the cost of masking. */
  unmasked: Change;
  masker: SecretMasker;
  /** What this review reads. */
  scope: Scope;
  /** What no complete review has read yet. */
  owed: Scope;
  /** Whether `scope` leaves out some of the change because an earlier review has read it. */
  isPartial: boolean;
  last: LastReview | null;
  /** What the base has changed of the things that the blockers name. */
  fromBase: ChangedFile[];
  remarks: Remark[];
  /** The remarks that may ask the author for something. */
  requests: Remark[];
  knowledge: TeamKnowledge;
  /** Read once, and only when asked for, because it may take requests. */
  task: () => Promise<StatedTask>;
}

/** The parameter of a step: the parts of the material that it reads, and no others. */
export type Reads<Part extends keyof Material> = Pick<Material, Part>;

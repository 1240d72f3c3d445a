import type { Settings } from '../config/settings.js';
import type { PlanHistory } from '../git/file-history.js';
import type { Tree } from '../git/tree.js';
import type { ModelAccess } from '../model/access.js';
import type { RedTeam } from '../model/red-team.js';
import type { Persona } from '../personas/persona.js';

export interface PlanDocument {
  /** From the top of the repository, if it lies in one. */
  path: string;
  text: string;
}

/** Everything but the document that the review of a plan depends on. */
export interface PlanRequest {
  /** The repository that the plan is about. `EMPTY_TREE` where there is none. */
  tree: Tree;
  /** Without it, drift goes unnoticed. */
  history?: PlanHistory | undefined;
  settings: Settings;
  /** The document personas. */
  personas: readonly Persona[];
  /** Each plan has its own budget and deadline, and so has each model of the red team. */
  access: ModelAccess;
  redTeam?: RedTeam | undefined;
  /** As 2026-01-31. */
  today: string;
  signal?: AbortSignal | undefined;
  /** Called before the models are asked about a plan. */
  onPanel?: (path: string, reviewers: string[]) => void;
}

import type { Settings } from '../config/settings.js';
import type { Change } from '../diff/change.js';
import type { CommitFiles } from '../git/commit-history.js';
import type { Tree } from '../git/tree.js';
import type { ModelSession } from '../model/question.js';
import type { Progress } from '../panel/progress.js';
import type { Persona } from '../personas/persona.js';
import type { SettingsOrigin } from '../report/provenance.js';
import type { TaskSource, Tracker } from './completion/read-task.js';
import type { History } from './history/history.js';

/** What is known, beyond the change, that bears on suggesting a stack. */
export interface StackContext {
  isUnwanted?: boolean;
  /** The head at which an earlier review suggested one. */
  firstSuggestedAt?: string | undefined;
  /** The branch's name and the labels. */
  tags?: readonly string[];
  /** Called only where a split is looked for. */
  commitFiles?: () => Promise<CommitFiles | null>;
}

/** The part of a change that was asked for. */
export interface NamedPaths {
  /** The pathspecs, for the report. */
  named: string[];
  /** The changed files that they leave out. */
  outside: ReadonlySet<string>;
}

/** Everything that one review depends on. Its steps name the parts that they read. */
export interface ReviewRequest {
  change: Change;
  paths?: NamedPaths;
  settings: Settings;
  settingsOrigin?: SettingsOrigin;
  /** Where standards and attributes are read: the base, which the author cannot edit. */
  trusted: Tree;
  /** Where the files of `trusted` are shown on the web. */
  trustedUrl?: string;
  personas: readonly Persona[];
  /** They read the plans that the change edits. */
  documentPersonas?: readonly Persona[];
  /** Null for a review by rules alone. */
  session: ModelSession | null;
  /** Why there is no session although a model is expected. It makes the review incomplete. */
  missingModel: string | null;
  /** The operator's own keys, to be masked wherever they turn up. */
  secretValues: readonly string[];
  /** As 2026-01-31. */
  today: string;
  only?: readonly string[];
  skip?: readonly string[];
  /** Only a pull request has one. */
  history?: History;
  /** Where the repository may lack the commits between the base and the head. */
  fetchCommits?: (ids: readonly string[]) => Promise<void>;
  stack?: StackContext;
  /** What to hold the change against, in place of what it links. */
  plan?: TaskSource | undefined;
  /** Only a pull request has one. */
  tracker?: Tracker;
  onProgress?: (progress: Progress) => void;
}

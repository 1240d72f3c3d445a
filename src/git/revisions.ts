import type { Git } from './git.js';

export interface Commit {
  sha: string;
  message: string;
}

/** Two states of a repository to compare, and the state whose settings govern the review. */
export interface Revisions {
  /** Reads the objects that the ids below name. */
  git: Git;
  /** Commit or tree ids. */
  base: string;
  head: string;
  settings: string;
  /** What the report calls the two states. */
  labels: { subject: string; base: string; head: string };
  /** The branch that was found to be the base, where the user named none. */
  baseBranch?: string;
  /** Oldest first. */
  commits: Commit[];
}

/** With none of `range`, `staged` and `diff`: all work that the default branch lacks. */
export interface Options {
  /** A folder of the repository. The current one by default. */
  directory?: string;
  /** `BASE..HEAD`. */
  range?: string;
  staged?: boolean;
  /** The path of a unified diff. */
  diff?: string;
  only?: string[];
  skip?: string[];
  failOn?: 'P0' | 'P1' | 'P2' | 'P3' | 'never';
  depth?: 'quick' | 'standard' | 'thorough';
  /** The path of a settings file to use in place of the repository's. */
  config?: string;
  /** `CONCLAVE_MODEL` and its companions, and git's `PATH`. The process's own by default. */
  environment?: Record<string, string | undefined>;
  /** Stops the model calls. The report then says what was left unreviewed. */
  signal?: AbortSignal;
}

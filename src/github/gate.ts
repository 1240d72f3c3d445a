export interface GateState {
  /** `waiting` is for a pull request that is not being reviewed yet, such as a draft. */
  state: 'waiting' | 'running' | 'passed' | 'failed';
  /** One plain line. */
  title: string;
  /** Markdown. */
  summary: string;
  url?: string;
}

/** Where the result for one commit is shown: a check run or a commit status. */
export interface Gate {
  /** `isRepeat`: an interrupted attempt may have left its conclusion, which this one replaces. */
  set(state: GateState, options?: { isRepeat: boolean }): Promise<void>;
  /** When each of its states or runs was created, in ISO 8601. */
  readTimes(): Promise<string[]>;
  /** What it shows now, if anything. Only a workflow's job needs this, to repeat it as its own result. */
  readShown?(): Promise<GateState | undefined>;
}

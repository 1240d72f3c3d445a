import type { TokenCounts } from '../../model/usage.js';
import type { TokenOf } from '../installation-tokens.js';
import type { AppSettings } from '../settings.js';
import type { Order, Work } from '../store/order.js';
import type { Records } from '../store/records.js';

export interface ThreadData {
  settings: AppSettings;
  apiUrl: string;
  cacheFolder: string;
}

export interface JobAttempt {
  id: string;
  attempt: number;
  order: Order;
}

export interface JobEnding {
  /** `passed` and `blocked` are the gate's; `done` is a job that concluded none. */
  outcome: 'passed' | 'blocked' | 'done' | 'superseded' | 'retried' | 'released' | 'failed';
  /** One line for the log. */
  note: string;
  followUps?: Work[];
}

/** What the main thread does for the thread that reviews. */
export interface MainCalls extends Records {
  tokenOf: TokenOf;
  ownLogin(): Promise<string>;
  countTokens(usage: TokenCounts): Promise<void>;
  warn(message: string, delivery?: string): Promise<void>;
}

/** What the thread that reviews does for the main thread. */
export interface ThreadCalls {
  /** Why the thread cannot work, or null. */
  findProblem(): Promise<string | null>;
  run(assignment: JobAttempt): Promise<JobEnding>;
  /** Ends an attempt without another word to GitHub. */
  halt(id: string): Promise<void>;
  /** Stops a review whose head has moved. False when it is too early to tell. */
  checkHead(id: string): Promise<boolean>;
  removeCache(folder: string): Promise<void>;
}

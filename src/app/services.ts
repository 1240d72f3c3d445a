import type { TokenOf } from './installation-tokens.js';
import type { Log } from './log.js';
import type { Metrics } from './metrics.js';
import type { AppSettings } from './settings.js';
import type { JobQueue } from './store/job-queue.js';
import type { Records } from './store/records.js';

/** What the receiver and the worker of one process share. */
export interface Services {
  settings: AppSettings;
  log: Log;
  queue: JobQueue;
  records: Records;
  metrics: Metrics;
  apiUrl: string;
  tokenOf: TokenOf;
  ownLogin: () => Promise<string>;
}

import { Worker } from 'node:worker_threads';
import { UsageError } from '../../support/errors.js';
import { lineOf, warnOf } from '../log.js';
import type { Services } from '../services.js';
import { openChannel } from './channel.js';
import type { MainCalls, ThreadCalls, ThreadData } from './protocol.js';

/** Reviews make much short-lived garbage, for which V8 would otherwise keep far more room. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 6, stackSizeMb: 8 };

export interface ReviewThread {
  /** Starts a new thread if the last one has died. */
  calls(): ThreadCalls;
  stop(): Promise<void>;
}

/** Reviews run in a thread, so that webhooks, leases and health checks never wait for one. */
export async function startReviewThread(
  services: Services,
  cacheFolder: string,
): Promise<ReviewThread> {
  const { THREAD_FILE } = await import('./thread-entry.js');
  const { settings, apiUrl, log } = services;
  const workerData: ThreadData = { settings, apiUrl, cacheFolder };
  let current: { worker: Worker; calls: ThreadCalls } | undefined;

  function start(): NonNullable<typeof current> {
    const worker = new Worker(THREAD_FILE, { workerData, resourceLimits: RESOURCE_LIMITS });
    const channel = openChannel<ThreadCalls>(worker, mainCalls(services));
    worker.on('error', warnOf(log, 'The thread that reviews has died'));
    worker.on('exit', () => {
      current = undefined;
      channel.close(new Error('The thread that reviews has ended.'));
    });
    return { worker, calls: channel.call };
  }

  const thread: ReviewThread = {
    calls: () => (current ??= start()).calls,
    async stop() {
      await current?.worker.terminate();
    },
  };
  const problem = await thread.calls().findProblem();
  if (problem === null) return thread;
  await thread.stop();
  throw new UsageError(problem, '');
}

function mainCalls({ records, tokenOf, ownLogin, metrics, log }: Services): MainCalls {
  return {
    ...records,
    tokenOf,
    ownLogin,
    countTokens(usage) {
      metrics.countTokens(usage);
      return Promise.resolve();
    },
    warn(message, delivery) {
      log.warn({ delivery }, lineOf(message));
      return Promise.resolve();
    },
  };
}

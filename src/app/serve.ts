import { run } from 'probot';
import { ConclaveError, messageOf, UsageError } from '../support/errors.js';
import { stoppedEarly } from '../tasks/outcome.js';
import { listen } from './app.js';
import { JobQueue } from './job-queue.js';

/** Starts the App's server or, while there is no App yet, Probot's page to register one. */
export async function serve(): Promise<void> {
  // Unasked, Probot would download a client and route every webhook through a public relay.
  process.env.NO_SMEE_SETUP ??= 'true';
  const queue = new JobQueue();
  const stopping = new AbortController();
  const server = await run((app) => listen(app, queue, stopping.signal)).catch(explainFailure);

  async function stop(): Promise<void> {
    stopping.abort(stoppedEarly());
    await server.stop();
    await queue.drain();
  }
  // Probot's own listener exits at once, which would leave running checks without a conclusion.
  process.removeAllListeners('SIGINT');
  for (const name of ['SIGINT', 'SIGTERM']) process.once(name, () => void stop());
}

function explainFailure(error: unknown): never {
  if (error instanceof ConclaveError) throw error;
  throw new UsageError('The App could not start.', messageOf(error), { cause: error });
}

import { constants, getPriority, setPriority } from 'node:os';
import type { MessagePort } from 'node:worker_threads';
import { accessModels } from '../../model/access.js';
import { messageOf } from '../../support/errors.js';
import { lineOf } from '../log.js';
import { Attempt } from './attempt.js';
import { cacheFolderOf, CacheFolders } from './cache-folders.js';
import { openChannel } from './channel.js';
import type { JobAttempt, JobEnding, MainCalls, ThreadCalls, ThreadData } from './protocol.js';

const NO_MODEL =
  'No model is named, so only the rules ran. The operator of this App should set CONCLAVE_MODEL, to "none" if rules are all that is wanted.';

/** A job that has failed twice may be failing on a damaged repository. */
const ATTEMPT_WITH_FRESH_CACHE = 3;

export function serveMainThread(port: MessagePort, data: ThreadData): void {
  const { settings, apiUrl, cacheFolder } = data;
  giveWay();
  const attempts = new Map<string, Attempt>();
  const accessing = accessModels(process.env, NO_MODEL);
  const finding = accessing.then(async ({ missing }) => {
    if (missing !== null) await main.warn(missing);
    return null;
  }, messageOf);
  const folders = new CacheFolders(cacheFolder, settings.cacheMegabytes * 2 ** 20, {
    environment: process.env,
    onError: (error) => void main.warn(`Git cache: ${lineOf(error)}`),
  });

  async function run(assignment: JobAttempt): Promise<JobEnding> {
    const { installation, repository } = assignment.order;
    const folder = cacheFolderOf(installation, repository.id);
    const workplace = { main, settings, apiUrl, access: await accessing };
    if (assignment.attempt === ATTEMPT_WITH_FRESH_CACHE) await folders.remove(folder);
    return folders.use(folder, (cache) => {
      const attempt = new Attempt(assignment, workplace, cache);
      attempts.set(assignment.id, attempt);
      return attempt.run().finally(() => attempts.delete(assignment.id));
    });
  }

  const calls: ThreadCalls = {
    findProblem: () => finding,
    run,
    halt: (id) => Promise.resolve(attempts.get(id)?.halt()),
    checkHead: async (id) => (await attempts.get(id)?.checkHead()) ?? false,
    removeCache: (folder) => folders.remove(folder),
  };
  const main: MainCalls = openChannel<MainCalls>(port, calls).call;
}

/**
 * Webhooks and leases go first when the cores are busy. On Linux a priority belongs to one thread,
 * and passes to the git processes that it starts.
 */
function giveWay(): void {
  if (process.platform !== 'linux') return;
  // Only root may raise a priority, so one that is lower already stays.
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
}

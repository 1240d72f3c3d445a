import { setTimeout as sleep } from 'node:timers/promises';
import { checkRunsOf, type CheckRun, type CheckRuns } from './check-runs.js';
import type { GitHubConnection } from './connection.js';
import { isGitHubError, nullIfUnsupported } from './errors.js';
import type { Gate, GateState } from './gate.js';
import type { RepositoryName } from './pull-request.js';
import { BACKOFF } from './retry.js';

/** `externalId` comes back in a re-run's webhook, which names no pull request for a fork. */
export function checkRunGate(
  connection: GitHubConnection,
  repository: RepositoryName,
  sha: string,
  externalId: string,
): Gate {
  const runs = checkRunsOf(connection, repository, sha, externalId);
  let current: CheckRun | undefined;
  return {
    readTimes: async () => (await runs.listAll()).flatMap((run) => run.started_at ?? []),
    async set(state, { isRepeat } = { isRepeat: false }) {
      current =
        current && canShow(current, state)
          ? await runs.update(current.id, state)
          : await start(runs, externalId, state, isRepeat);
    },
  };
}

/** A finished run cannot be relied on to reopen, and its old conclusion would keep counting. */
function canShow(run: CheckRun, { state }: GateState): boolean {
  return run.status !== 'completed' || state === 'passed' || state === 'failed';
}

async function start(
  runs: CheckRuns,
  externalId: string,
  state: GateState,
  isRepeat: boolean,
): Promise<CheckRun> {
  const earlier = (await runs.list().catch(nullIfUnsupported)) ?? [];
  const isJustCreated = (run: CheckRun): boolean =>
    run.external_id === externalId && earlier.every(({ id }) => id !== run.id);
  const usable = earlier.filter(
    (run) =>
      run.status !== 'completed' ||
      (isRepeat && run.external_id === externalId && canShow(run, state)),
  );
  return (await reuse(runs, usable, state)) ?? createOnce(runs, state, isJustCreated);
}

/** A token does not say which App it belongs to, but GitHub lets an App edit only its own runs. */
async function reuse(
  runs: CheckRuns,
  usable: CheckRun[],
  state: GateState,
): Promise<CheckRun | undefined> {
  for (const run of usable) {
    try {
      return await runs.update(run.id, state);
    } catch (error) {
      if (!isGitHubError(error, 'forbidden', 'not-found', 'rejected')) throw error;
    }
  }
  return undefined;
}

/** GitHub may store a run and still answer with an error; a twin would never be concluded. */
async function createOnce(
  runs: CheckRuns,
  state: GateState,
  isJustCreated: (run: CheckRun) => boolean,
): Promise<CheckRun> {
  for (let attempt = 0; ; attempt += 1) {
    try {
      return await runs.create(state);
    } catch (error) {
      const pause = BACKOFF[attempt];
      if (!isGitHubError(error, 'unavailable') || pause === undefined) throw error;
      await sleep(pause);
      const stored = (await runs.list()).find(isJustCreated);
      if (stored) return stored;
    }
  }
}

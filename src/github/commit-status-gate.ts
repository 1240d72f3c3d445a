import {
  commitStatuses,
  STATUS_CONTEXT,
  toDescription,
  type CommitStatuses,
  type Status,
} from './commit-statuses.js';
import type { GitHubConnection } from './connection.js';
import type { Gate, GateState } from './gate.js';
import type { RepositoryName } from './pull-request.js';

const STATES = {
  waiting: 'pending',
  running: 'pending',
  passed: 'success',
  failed: 'failure',
} as const;

const SHOWN = {
  pending: 'waiting',
  success: 'passed',
  failure: 'failed',
  error: 'failed',
} as const;

const WORST_FIRST = ['error', 'failure', 'pending', 'success'];
/** Another job may write between a look and a write, so each write is followed by a look. */
const MOST_CORRECTIONS = 3;

/** Which status a job sets. */
interface StatusOwner {
  /** Empty for the default job, whose status is `conclave`. */
  name: string;
  /** Whether it keeps `conclave` up as well, while no default job does. */
  standsIn?: boolean;
  /** Whether the `conclave` status that it finds was set by itself, before it had a name. */
  takesOver?: boolean;
}

export function commitStatusGate(
  connection: GitHubConnection,
  repository: RepositoryName,
  sha: string,
  { name, standsIn = false, takesOver = false }: StatusOwner = { name: '' },
): Gate {
  const statuses = commitStatuses(connection, repository, sha);
  const context = name === '' ? STATUS_CONTEXT : `${STATUS_CONTEXT}/${name}`;
  const contexts = takesOver ? [context, STATUS_CONTEXT] : [context];
  return {
    readTimes: async () =>
      (await statuses.list())
        .filter((status) => contexts.includes(status.context))
        .map(({ createdAt }) => createdAt),
    async readShown() {
      const all = await statuses.list();
      const own = all.find((status) => status.context === context && !isStandIn(status));
      return own && { state: SHOWN[own.state], title: own.description, summary: '', url: own.url };
    },
    async set({ state, title, url }: GateState) {
      const own = { context, state: STATES[state], description: title, url };
      await statuses.create(own);
      if (standsIn) await standIn(statuses, own, takesOver);
    },
  };
}

async function standIn(statuses: CommitStatuses, own: Status, takesOver: boolean): Promise<void> {
  for (let round = 0; round < MOST_CORRECTIONS; round++) {
    const all = await statuses.list();
    const shared = all.filter(({ context }) => context === STATUS_CONTEXT);
    const [shown] = shared;
    // GitHub's list may not hold yet what was written a moment ago.
    const due = defaultJobsStatus(shared, takesOver) ?? worstOf([own, ...all]);
    if (shown?.state === due.state && shown.url === due.url && isSameText(shown, due)) return;
    await statuses.create(due);
  }
}

function isSameText(shown: Status, due: Status): boolean {
  return shown.description === toDescription(due.description);
}

/** A stand-in's description starts with the name of the job that it quotes, in brackets. */
function isStandIn({ description }: Status): boolean {
  return description.startsWith('[');
}

function defaultJobsStatus(newestFirst: readonly Status[], takesOver: boolean): Status | undefined {
  const first = newestFirst.findLastIndex(isStandIn);
  const since = first === -1 && !takesOver ? newestFirst : newestFirst.slice(0, first + 1);
  return since.find((status) => !isStandIn(status));
}

function worstOf(newestFirst: readonly [Status, ...Status[]]): Status {
  const prefix = `${STATUS_CONTEXT}/`;
  const named = newestFirst.filter(({ context }) => context.startsWith(prefix));
  const [worst = newestFirst[0]] = named
    .filter((status) => status === named.find(({ context }) => context === status.context))
    .sort(
      (one, other) =>
        WORST_FIRST.indexOf(one.state) - WORST_FIRST.indexOf(other.state) ||
        one.context.localeCompare(other.context),
    );
  const description = `[${worst.context.slice(prefix.length)}] ${worst.description}`;
  return { ...worst, context: STATUS_CONTEXT, description };
}

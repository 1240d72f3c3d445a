import { commitStatusGate } from '../github/commit-status-gate.js';
import { connectGitHub } from '../github/connection.js';
import { GitHubError } from '../github/errors.js';
import type { Gate } from '../github/gate.js';
import type { Conversation } from '../github/pull-request.js';
import { readingHost, type Host, type HostParts } from '../tasks/host.js';
import { jobFromId } from '../tasks/jobs.js';
import type { Signature } from '../tasks/state/signature.js';
import { nameOfSettings } from './job-name.js';
import { firstRole, roleIn, type Role } from './job-role.js';

/** What the workflow says of the job that is running. `name` is the input of that name. */
export interface WorkflowJob extends Partial<Signature> {
  runUrl?: string;
}

export function actionHost(parts: HostParts, { runUrl, ...job }: WorkflowJob = {}): Host {
  const usualLogin = (): Promise<string> => Promise.resolve('github-actions[bot]');
  const connection = connectGitHub({ ...parts.api, usualLogin });
  const { settingsFile } = parts.options;
  const name = job.name ?? (typeof settingsFile === 'string' ? nameOfSettings(settingsFile) : '');
  const first = firstRole({ ...job, name }, job.name !== undefined);
  const roles = new Map<number | null, Role>();
  const host = readingHost(connection, parts, roleOf);

  function roleOf(number: number | null, conversation?: Conversation): Role {
    const role = roles.get(number) ?? first;
    if (conversation === undefined) return role;
    roles.set(number, roleIn(conversation, role));
    return roleOf(number);
  }

  /** Which status is this job's may depend on the comments. One is set even if they cannot be read. */
  async function statusOf(sha: string, number: number | null): Promise<Gate> {
    const mayChange = first.inherits && (first.standsIn || job.inputs !== undefined);
    if (number !== null && mayChange && !roles.has(number)) {
      await host
        .pullRequest(number)
        .readConversation()
        .catch((error: unknown) => {
          if (!(error instanceof GitHubError)) throw error;
        });
    }
    const { signature, standsIn, takesOver } = roleOf(number);
    return commitStatusGate(connection, parts.repository, sha, {
      ...signature,
      standsIn,
      takesOver,
    });
  }

  return {
    ...host,
    gate(sha, jobId) {
      const status = (): Promise<Gate> => statusOf(sha, jobFromId(jobId, sha, '')?.number ?? null);
      return {
        readTimes: async () => (await status()).readTimes(),
        readShown: async () => (await status()).readShown?.(),
        // A status holds one line, so one with no comment to point at links to the workflow's run.
        set: async (state) => (await status()).set({ ...state, url: state.url ?? runUrl }),
      };
    },
  };
}

import { commitStatusGate } from '../github/commit-status-gate.js';
import { connectGitHub } from '../github/connection.js';
import { readingHost, type Host, type HostParts } from '../tasks/host.js';

/** A status holds one line, so one with no comment to point at links to the workflow's run. */
export function actionHost(parts: HostParts, runUrl?: string): Host {
  const usualLogin = (): Promise<string> => Promise.resolve('github-actions[bot]');
  const connection = connectGitHub({ ...parts.api, usualLogin });
  return {
    ...readingHost(connection, parts),
    gate(sha) {
      const status = commitStatusGate(connection, parts.repository, sha);
      return { ...status, set: (state) => status.set({ ...state, url: state.url ?? runUrl }) };
    },
  };
}
